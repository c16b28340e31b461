// Products, factorizations and triangular solves on views. The bits of a result depend on the
// shapes, the layouts and the kernels, and never on the threads.
//
// The matrices of one call have the kernels' precision and the same field. An output overlaps no
// input. Nothing here allocates, checks its arguments or fails.
#pragma once
#include "dense-kernels.h"
#include "pool.h"

// Where dense work runs.
typedef struct {
  const DenseKernels *kernels;
  // Not used with one thread.
  Pool *pool;
  size_t threads;
  // `kernels->workspace_bytes` for each thread, from a cache line on. Small work touches little.
  char *workspace;
} Dense;

// For use inside a task: only this thread, in its part of the workspace.
static inline Dense on_thread(const Dense *dense, size_t thread) {
  char *workspace = dense->workspace + thread * dense->kernels->workspace_bytes;
  return (Dense){dense->kernels, NULL, 1, workspace};
}

// How many threads are worth waking for this many real multiply-adds.
static inline size_t threads_for(const Dense *dense, double cost) {
  double repaid = cost / (dense->kernels->tile_rows * 16384.0);
  return repaid < (double)dense->threads ? most((size_t)repaid, 1) : dense->threads;
}

// Runs the tasks on the pool, or in a plain loop if one thread is all that they repay.
static inline void share_dense(const Dense *dense, size_t threads, size_t count, Task *task,
                               void *context) {
  if (threads > 1 && count > 1) share(dense->pool, threads, (uint32_t)count, task, context);
  else for (size_t index = 0; index < count; index++) task(context, index, 0);
}

// Where a recursion cuts n columns, more than a leaf's: near the middle, after whole leaves.
static inline size_t first_half(size_t n, size_t leaf) { return round_up(n / 2, leaf); }

// Entries of C that are not named are neither read nor written, nor is C read unless it `adds`.
void multiply_dense(const Dense *, Product);

// C ← C − A·B
static inline void subtract_dense(const Dense *dense, Matrix C, Matrix A, Matrix B, Entries entries) {
  multiply_dense(dense, (Product){C, A, B, -1, true, entries});
}

// One triangle of a square matrix. The other is not read, nor is a unit diagonal.
typedef struct {
  Matrix matrix;
  Entries entries;
  bool unit_diagonal;
} Triangular;

// X ← X·T⁻¹, and X ← T⁻¹·X.
void solve_from_right(const Dense *, Matrix X, Triangular T);
void solve_from_left(const Dense *, Triangular T, Matrix X);

// Overwrites the first `count` columns of the lower triangle with those of L, where A = LLᴴ, and
// the later ones with the Schur complement. A may have more rows than columns. For A = RᴴR in the
// upper triangle, pass the transposed view.
//
// Returns `count`, or the first column whose pivot is not positive and finite. The rows of L down to
// that one are then complete left of that column, and the rest is unspecified.
size_t factor_cholesky(const Dense *, Matrix A, size_t count);

// Overwrites the first `count` columns and rows with those of L and U, where PA = LU and L has a
// unit diagonal, and the rest with the Schur complement. Step j swaps rows j and pivots[j], which
// has the column's largest entry among the first `candidates` rows; count ≤ candidates ≤ A.rows.
//
// Returns `count`, or the first column whose pivot is zero. That is not divided by, and the work
// goes on.
size_t factor_lu(const Dense *, Matrix A, size_t count, size_t candidates, int32_t *pivots);

// Swaps rows j and pivots[j] for each of the steps j in turn.
void swap_dense_rows(const Dense *, Matrix A, const int32_t *pivots, Span steps);
