// LU with threshold pivoting. A column is brought up to date in a copy, so one that fails is unchanged.
#pragma once
#include "substitution.h"

static void take_pivot(Panel *panel, size_t first, size_t row, size_t column) {
  const Matrix *A = &panel->columns;
  bool complex = A->imaginary;
  size_t j = panel->done++, parts = parts_of(A);
  real *x = (real *)panel->work.at, *target = real_at(A, 0, j), *source = real_at(A, 0, column),
       weight[2];
  if (column != j) {
    for (size_t i = 0; i < first * parts; i++) exchange(false, target + i, source + i);
    __builtin_memcpy(source + first * parts, target + first * parts,
                     (A->rows - first) * parts * sizeof(real));
  }
  for (size_t c = 0; row != j && c < A->cols; c++)
    exchange(complex, real_at(A, j, c), real_at(A, row, c));
  exchange(complex, x + j * parts, x + row * parts);
  for (size_t i = first * parts; i < (j + 1) * parts; i++) target[i] = x[i];
  set(true, weight, 0, negated(reciprocal(complex, get(complex, x, j))));
  combine(real_at(A, j + 1, j), NULL, rows_of(panel->work, j + 1, A->rows), weight);
  panel->row_swaps[j] = (int32_t)row, panel->column_swaps[j] = (int32_t)column;
}

static void pivot_unsymmetric(Panel *panel, size_t count) {
  const Matrix *A = &panel->columns;
  size_t first = panel->done, parts = parts_of(A);
  real *x = (real *)panel->work.at;
  for (; panel->done < first + count && panel->done + panel->failures < A->cols; panel->cursor++) {
    size_t j = panel->done;
    if (panel->cursor >= A->cols || panel->cursor < j) panel->cursor = j;
    __builtin_memcpy(x + first * parts, real_at(A, first, panel->cursor),
                     (A->rows - first) * parts * sizeof(real));
    Matrix L = part_of(*A, first, first, A->rows - first, j - first);
    forward(&L, true, x + first * parts);
    size_t row = place_of_largest(A->imaginary, x, (Span){j, A->cols}, A->cols);
    real size = row < A->cols ? size_of(get(A->imaginary, x, row)) : 0;
    real below = largest_of(x + A->cols * parts, (A->rows - A->cols) * parts);
    if (size > panel->negligible && size >= (real)PIVOT_THRESHOLD * below)
      take_pivot(panel, first, row, panel->cursor), panel->failures = 0;
    else panel->failures++;
  }
}

static bool pivot_nulls(Panel *panel) {
  const Matrix *A = &panel->columns;
  size_t first = panel->done, reals = (A->rows - first) * parts_of(A);
  for (size_t j = first; j < A->cols; j++, panel->done++) {
    real *column = real_at(A, first, j), largest = largest_of(column, reals);
    if (!(largest <= 4 * panel->negligible)) return false;  // The update may have rounded otherwise.
    __builtin_memset(column, 0, reals * sizeof(real));
    *real_at(A, j, j) = 1;
    panel->row_swaps[j] = panel->column_swaps[j] = (int32_t)j;
    panel->nulls++, panel->zeros += largest == 0;
  }
  return true;
}
