// The border of the dense routines: it checks their views, and gives them threads and a workspace.
#include <string.h>

#include "../dense.h"
#include "../generated/routines.h"
#include "../reader.h"

static const char DOES_NOT_FIT[] = "a view does not fit its array";
static const char SHAPES_DIFFER[] = "the shapes of the matrices do not match";

// The views of one call, as src/dense/routines.ts writes them. The first decides their kind.
typedef struct {
  Reader words;
  size_t real_bytes, parts;
} Views;

static Matrix next_view(Views *views, Array array) {
  enum { OFFSET, ROWS, COLS, DOWN, ACROSS, IMAGINARY, CONJUGATE, WORDS };
  uint64_t w[WORDS];
  for (int k = 0; k < WORDS; k++) w[k] = read_whole(&views->words, 0, INT32_MAX, DOES_NOT_FIT);
  size_t bytes = array.entries == FLOAT32_ENTRIES ? sizeof(float) : sizeof(double);
  uint64_t end = w[OFFSET];
  if (w[ROWS] > 0 && w[COLS] > 0)
    end += (w[ROWS] - 1) * w[DOWN] + (w[COLS] - 1) * w[ACROSS] + w[IMAGINARY] + 1;
  if (!require(&views->words, end <= array.bytes / bytes, DOES_NOT_FIT)) return (Matrix){0};

  Matrix A = {array.at + w[OFFSET] * bytes, w[ROWS], w[COLS], (ptrdiff_t)(w[DOWN] * bytes),
              (ptrdiff_t)(w[ACROSS] * bytes), (ptrdiff_t)(w[IMAGINARY] * bytes), w[CONJUGATE]};
  if (!views->real_bytes) views->real_bytes = bytes, views->parts = parts_of(&A);
  require(&views->words, bytes == views->real_bytes, "the matrices differ in precision");
  require(&views->words, parts_of(&A) == views->parts, "the matrices differ in field");
  return A;
}

// Unless the views have a fault, sets `dense` up, with `extra` bytes after its workspace.
static Fault prepare(Dense *dense, const Context *context, const Views *views, size_t extra) {
  if (views->words.fault) return views->words.fault;
  const DenseKernels *kernels = dense_kernels_of(context->kernels, views->real_bytes == sizeof(float));
  size_t bytes = size_plus(context->threads * kernels->workspace_bytes, extra);
  char *workspace = reserve(&context->runtime->workspace, bytes, 1);
  *dense = (Dense){kernels, context->runtime->pool, context->threads, workspace};
  return workspace ? NULL : OUT_OF_MEMORY;
}

Fault dense_product(const Context *context, DenseProductCall *call) {
  Views views = {.words = reader_of(call->views)};
  Matrix C = next_view(&views, call->c), A = next_view(&views, call->a), B = next_view(&views, call->b);
  require(&views.words, C.rows == A.rows && A.cols == B.rows && B.cols == C.cols, SHAPES_DIFFER);
  require(&views.words, call->entries <= UPPER_TRIANGLE, "the triangle is unknown");
  Dense dense;
  Fault fault = prepare(&dense, context, &views, 0);
  if (!fault) multiply_dense(&dense, (Product){C, A, B, call->factor, call->adds, call->entries});
  return fault;
}

Fault dense_solve(const Context *context, DenseSolveCall *call) {
  Views views = {.words = reader_of(call->views)};
  Matrix T = next_view(&views, call->t), X = next_view(&views, call->x);
  require(&views.words, T.rows == X.rows && T.cols == X.rows, SHAPES_DIFFER);
  Entries entries = call->lower ? LOWER_TRIANGLE : UPPER_TRIANGLE;
  Dense dense;
  Fault fault = prepare(&dense, context, &views, 0);
  if (!fault) solve_from_left(&dense, (Triangular){T, entries, call->unit_diagonal}, X);
  return fault;
}

Fault dense_cholesky(const Context *context, DenseCholeskyCall *call) {
  Views views = {.words = reader_of(call->views)};
  Matrix A = next_view(&views, call->a);
  require(&views.words, call->count <= A.cols, "there are fewer columns than are to be factored");
  require(&views.words, A.cols <= A.rows, "there are more columns than rows");
  Dense dense;
  Fault fault = prepare(&dense, context, &views, 0);
  if (!fault) call->accepted = factor_cholesky(&dense, A, call->count);
  return fault;
}

Fault dense_lu(const Context *context, DenseLuCall *call) {
  Views views = {.words = reader_of(call->views)};
  Matrix A = next_view(&views, call->a);
  size_t count = call->pivots.count;
  require(&views.words, count <= A.cols && count <= call->candidates && call->candidates <= A.rows,
          "there are too few rows or columns for the pivots");
  Dense dense;
  Fault fault = prepare(&dense, context, &views, count * sizeof(int32_t));
  if (fault) return fault;
  // The pivots are used as indices, and the caller's array may change at any moment.
  int32_t *pivots = (int32_t *)on_thread(&dense, dense.threads).workspace;
  call->accepted = factor_lu(&dense, A, count, call->candidates, pivots);
  if (count > 0) memcpy(call->pivots.at, pivots, count * sizeof(int32_t));
  return NULL;
}
