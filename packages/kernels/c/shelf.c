#include <stdlib.h>

#include "sparse-matrix.h"

Sparse *shelve(Shelf *shelf, size_t *id) {
  for (*id = 0; *id < shelf->count; ++*id)
    if (!shelf->matrices[*id].slices) return &shelf->matrices[*id];
  Sparse *longer = realloc(shelf->matrices, (shelf->count + 1) * sizeof(Sparse));
  if (!longer) return NULL;
  *shelf = (Shelf){longer, shelf->count + 1};
  longer[*id] = (Sparse){0};
  return &longer[*id];
}

Sparse *read_matrix(Reader *reader, const Shelf *shelf) {
  Fault unknown = "no sparse matrix has this number";
  size_t id = read_whole(reader, 0, SIZE_MAX, unknown);
  bool loaded = id < shelf->count && shelf->matrices[id].slices;
  return require(reader, loaded, unknown) ? &shelf->matrices[id] : NULL;
}

void empty_shelf(Shelf *shelf) {
  for (size_t id = 0; id < shelf->count; id++) free_sparse(&shelf->matrices[id]);
  free(shelf->matrices);
  *shelf = (Shelf){0};
}
