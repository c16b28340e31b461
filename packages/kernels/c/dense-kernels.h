// What kernels/dense.c gives the routines of dense.h: serial work on one block, in one precision.
#pragma once
#include "matrix.h"

// C ← factor·A·B on some entries of C, or C ← C + factor·A·B if it `adds`.
typedef struct {
  Matrix C, A, B;
  double factor;
  bool adds;
  Entries entries;
} Product;

typedef struct {
  size_t from, to;
} Span;

// Those of the rows that hold some of these entries in these columns.
static inline Span rows_with(Entries entries, Span rows, Span cols) {
  if (entries == LOWER_TRIANGLE) rows.from = least(most(rows.from, cols.from), rows.to);
  if (entries == UPPER_TRIANGLE) rows.to = most(least(rows.to, cols.to), rows.from);
  return rows;
}

enum {
  // The most columns of a `solve_leaf`, and of an `lu_leaf`.
  SOLVE_LEAF = 32,
  LU_LEAF = 8,
};

typedef struct DenseKernels {
  // Bytes of one real number, and of the workspace that one thread needs.
  size_t real_bytes, workspace_bytes;
  // A product is fastest on multiples of these.
  size_t tile_rows, tile_cols;
  // Real numbers in a column of a `cholesky_leaf`, at most.
  size_t strip_height;

  // These rows and columns of the product. No entry's bits depend on which they are.
  void (*multiply)(const Product *, Span rows, Span cols, void *workspace);
  // X ← X·U⁻¹
  void (*solve_leaf)(const Matrix *X, const Matrix *U, bool unit_diagonal, void *workspace);
  // As `factor_cholesky` and `factor_lu`, on all columns. The leaf's first row is row `first`.
  size_t (*cholesky_leaf)(const Matrix *A, void *workspace);
  size_t (*lu_leaf)(const Matrix *A, size_t candidates, size_t first, int32_t *pivots);
  void (*swap_rows)(const Matrix *A, const int32_t *pivots, Span steps);
} DenseKernels;
