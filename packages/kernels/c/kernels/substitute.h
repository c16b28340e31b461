// Substitutions with sparse triangles, one column at a time.
#pragma once
#include "tile.h"

// Each row waits for the one before it, so that row's result is used last, and from a register.
INLINE void substitute_rows(bool upper, const Sparse *T, real *y, const real *x) {
  const int32_t *starts = T->triangle.starts, *columns = T->triangle.columns;
  const real *values = T->triangle.values, *inverse_diagonal = T->triangle.inverse_diagonal;
  ptrdiff_t step = upper ? -1 : 1, rows = (ptrdiff_t)T->rows;
  real previous = 0;
  for (ptrdiff_t row = upper ? rows - 1 : 0; row != (upper ? -1 : rows); row += step) {
    ptrdiff_t first = starts[row], past = starts[row + 1];
    real rest = x[row];
    if (first < past) {
      ptrdiff_t k = upper ? past - 1 : first, last = upper ? first : past - 1;
      NOT_UNROLLED for (; k != last; k += step) rest -= values[k] * y[columns[k]];
      if (columns[last] == row - step) rest -= values[last] * previous;
      else rest -= values[last] * y[columns[last]];
    }
    y[row] = previous = inverse_diagonal ? rest * inverse_diagonal[row] : rest;
  }
}

static void substitute_complex_rows(const Sparse *T, Tile y, Tile x) {
  const real *values = T->triangle.values, *inverse_diagonal = T->triangle.inverse_diagonal;
  for (size_t done = 0; done < T->rows; done++) {
    size_t row = T->shape == UPPER ? T->rows - 1 - done : done;
    real known_re = 0, known_im = 0;
    for (size_t k = (size_t)T->triangle.starts[row]; k < (size_t)T->triangle.starts[row + 1]; k++) {
      const real *a = values + 2 * k, *b = entry(y, (size_t)T->triangle.columns[k], 0);
      known_re += a[0] * b[0] - a[1] * b[y.stride];
      known_im += a[0] * b[y.stride] + a[1] * b[0];
    }
    real re = x.at[row] - known_re, im = *entry(x, row, 1) - known_im;
    const real *d = inverse_diagonal + 2 * row;
    y.at[row] = inverse_diagonal ? re * d[0] - im * d[1] : re;
    *entry(y, row, 1) = inverse_diagonal ? re * d[1] + im * d[0] : im;
  }
}

// y ← T⁻¹·x; y may be x.
KERNEL void sparse_solve(const Sparse *T, Tile y, Tile x) {
  if (T->planes == 2) substitute_complex_rows(T, y, x);
  else if (T->shape == UPPER) substitute_rows(true, T, y.at, x.at);
  else substitute_rows(false, T, y.at, x.at);
}
