#include <string.h>

#include "memory.h"
#include "sparse-matrix.h"

const char NO_SUCH_MATRIX[] = "no sparse matrix has this number";

Sparse *shelve(Shelf *shelf, size_t *id) {
  for (*id = 0; *id < shelf->count; ++*id)
    if (!shelf->matrices[*id].memory) return &shelf->matrices[*id];
  size_t count = most(2 * shelf->count, 16);
  Sparse *longer = allocate(count, sizeof(Sparse));
  if (!longer) return NULL;
  memset(longer, 0, count * sizeof(Sparse));
  for (size_t k = 0; k < shelf->count; k++) longer[k] = shelf->matrices[k];
  free(shelf->matrices);
  *shelf = (Shelf){longer, count};
  return &longer[*id];
}

Sparse *find_matrix(const Shelf *shelf, size_t id) {
  return id < shelf->count && shelf->matrices[id].memory ? &shelf->matrices[id] : NULL;
}

static void free_matrix(Sparse *A) {
  free(A->memory);
  free(A->segments);
  *A = (Sparse){0};
}

void unshelve(Shelf *shelf, Sparse *A) {
  free_matrix(A);
  for (size_t id = 0; id < shelf->count; id++)
    if (shelf->matrices[id].memory) return;
  free(shelf->matrices);
  *shelf = (Shelf){0};
}

void empty_shelf(Shelf *shelf) {
  for (size_t id = 0; id < shelf->count; id++) free_matrix(&shelf->matrices[id]);
  free(shelf->matrices);
  *shelf = (Shelf){0};
}
