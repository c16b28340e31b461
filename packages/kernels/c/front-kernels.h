// What kernels/fronts.c gives the sparse factorizations: serial work on one front, in one precision.
// Every matrix lies by columns, with complex entries interleaved.
#pragma once
#include "dense-kernels.h"

enum { MOST_PIVOT_BLOCK = 64, DEALT_COLUMNS = 8 };

// A pivot must be at least this share of the largest entry in its column.
#define PIVOT_THRESHOLD 0.05

// The columns of a front that are fully summed. Only as many rows can hold a pivot.
typedef struct {
  Matrix columns;
  // In LU one column. Otherwise it has the shape of `columns`, and receives L·D.
  Matrix work;
  // Step j has swapped j with these. They are one array if the front is symmetric.
  int32_t *row_swaps, *column_swaps;
  // For each row of D⁻¹: its diagonal entry, and the other one of a 2×2 block or zero.
  void *inverse;
  bool hermitian;
  // A column with nothing larger is what rounding leaves of zeros.
  double negligible;
  // The pivots so far, the next column to try, and how many in a row have failed.
  size_t done, cursor, failures;
  // Pivots that were negligible and became 1, and those of them whose column was exactly zero.
  size_t nulls, zeros;
} Panel;

// Index i goes to places[i] + shift, or to i + shift without places. Places ascend.
typedef struct {
  const int32_t *places;
  ptrdiff_t shift;
} Map;

// Tasks own the columns of a target in turn, DEALT_COLUMNS at a time. Their number is a power of two.
typedef struct {
  size_t task, tasks;
} Turn;

static inline bool owns_column(Turn turn, size_t j) {
  return (j / DEALT_COLUMNS & (turn.tasks - 1)) == turn.task;
}

typedef struct FrontKernels {
  // These find up to `count` more pivots, or one more for a 2×2 block, and leave the other columns
  // without their update. They stop early when all that are left have failed.
  void (*pivot_symmetric)(Panel *, size_t count);
  void (*pivot_unsymmetric)(Panel *, size_t count);
  // Replaces all columns that are left by those of the identity. False if one is not negligible.
  bool (*pivot_nulls)(Panel *);
  // The largest real or imaginary part.
  double (*largest)(const Matrix *);
  // Adds the entries, or the lower triangle, of `from` to their places in `to`.
  void (*extend_add)(const Matrix *to, const Matrix *from, Map rows, Map cols, bool lower, Turn);

  // For a lower trapezoid L, as if the identity completed it: x ← L⁻¹x, and x ← L⁻ᵀx.
  void (*forward)(const Matrix *L, bool unit_diagonal, void *x);
  void (*backward_transposed)(const Matrix *L, bool unit_diagonal, void *x);
  // The same for the upper trapezoid [U, beside].
  void (*backward)(const Matrix *U, const Matrix *beside, void *x);
  // X ← D⁻¹X
  void (*divide)(const void *inverse, const Matrix *X);
} FrontKernels;
