// Products and substitutions with sparse matrices, one column at a time. x and y have all the rows.
#pragma once
#include "tile.h"

enum { SLICE_VECTORS = SLICE / LANES };

INLINE void prefetch_slice(const real *at) {
  UNROLLED for (int i = 0; i < SLICE; i += CACHE_LINE / sizeof(real)) prefetch(at + i);
}

static void multiply_diagonals(Slice slice, const real *x, real *y, size_t height) {
  const Diagonal *diagonal = slice.pattern;
  const real *values = slice.values;
  prefetch_slice(y);
  prefetch(diagonal);
  prefetch_far((const char *)values + 16384);  // For its page's sake.
  vector sum[SLICE_VECTORS];
  UNROLLED for (int v = 0; v < SLICE_VECTORS; v++) sum[v] = splat(0);
  for (size_t d = 0; d < slice.diagonals; d++, diagonal++, values += SLICE) {
    const real *shifted = x + diagonal->distance;
    uint32_t rows = diagonal->rows;
    prefetch_slice(values + 4 * SLICE);
    if (d + 1 == slice.diagonals) prefetch_slice(shifted);  // The others follow in its wake.
    if (rows == UINT32_MAX) {
      UNROLLED for (int i = 0; i < SLICE; i += LANES)
        sum[i / LANES] = add_product(sum[i / LANES], load(values + i), load(shifted + i));
    } else {
      UNROLLED for (int i = 0; i < SLICE; i += LANES) {
        vector present = load_only(rows >> i & ALL_LANES, shifted + i);
        sum[i / LANES] = add_product(sum[i / LANES], load(values + i), present);
      }
    }
  }
  UNROLLED for (size_t i = 0; i < SLICE; i += LANES)
    if (i < height) store_only(first_lanes(height - i), y + i, sum[i / LANES]);
}

typedef struct {
  real re, im;
} Complex;

INLINE Complex complex_product(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

INLINE Complex complex_entry(Tile x, size_t i) { return (Complex){x.at[i], *entry(x, i, 1)}; }

INLINE void put_complex(Tile y, size_t i, Complex z) {
  y.at[i] = z.re;
  *entry(y, i, 1) = z.im;
}

INLINE real row_times(Slice slice, size_t i, const real *x) {
  const Rows *rows = slice.pattern;
  const real *values = slice.values;
  real sum = 0;
  for (int32_t k = rows->starts[i]; k < rows->starts[i + 1]; k++)
    sum += values[k] * x[rows->columns[k]];
  return sum;
}

INLINE Complex complex_row_times(Slice slice, size_t i, Tile x) {
  const Rows *rows = slice.pattern;
  const Complex *values = slice.values;
  Complex sum = {0, 0};
  for (int32_t k = rows->starts[i]; k < rows->starts[i + 1]; k++) {
    Complex term = complex_product(values[k], complex_entry(x, (size_t)rows->columns[k]));
    sum = (Complex){sum.re + term.re, sum.im + term.im};
  }
  return sum;
}

// Rows `from` to `to − 1` of y ← A·x, where `from` starts a slice.
static void sparse_product(const Sparse *A, Tile y, Tile x, size_t from, size_t to) {
  for (size_t top = from; top < to; top += SLICE) {
    Slice slice = A->slices[top / SLICE];
    size_t height = least(SLICE, to - top);
    if (slice.diagonals > 0) multiply_diagonals(slice, x.at + top, y.at + top, height);
    else if (A->planes == 1)
      for (size_t i = 0; i < height; i++) y.at[top + i] = row_times(slice, i, x.at);
    else
      for (size_t i = 0; i < height; i++) put_complex(y, top + i, complex_row_times(slice, i, x));
  }
}

// Each row waits for the one before it, so that row's result is used last, and from a register.
INLINE void substitute_rows(bool upper, const Sparse *T, real *y, const real *x) {
  const real *inverse_diagonal = T->inverse_diagonal;
  int32_t step = upper ? -1 : 1;
  real previous = 0;
  for (size_t done = 0; done < T->rows; done++) {
    size_t row = upper ? T->rows - 1 - done : done;
    const Slice *slice = &T->slices[row / SLICE];
    const Rows *rows = slice->pattern;
    const real *values = slice->values;
    int32_t first = rows->starts[row % SLICE], past = rows->starts[row % SLICE + 1];
    real rest = x[row];
    if (first < past) {
      int32_t k = upper ? past - 1 : first, last = upper ? first : past - 1;
      for (; k != last; k += step) rest -= values[k] * y[rows->columns[k]];
      if (rows->columns[last] == (int32_t)row - step) rest -= values[last] * previous;
      else rest -= values[last] * y[rows->columns[last]];
    }
    y[row] = previous = inverse_diagonal ? rest * inverse_diagonal[row] : rest;
  }
}

static void substitute_complex_rows(const Sparse *T, Tile y, Tile x) {
  const Complex *inverse_diagonal = T->inverse_diagonal;
  for (size_t done = 0; done < T->rows; done++) {
    size_t row = T->shape == UPPER ? T->rows - 1 - done : done;
    Complex given = complex_entry(x, row);
    Complex known = complex_row_times(T->slices[row / SLICE], row % SLICE, y);
    Complex rest = {given.re - known.re, given.im - known.im};
    put_complex(y, row, inverse_diagonal ? complex_product(rest, inverse_diagonal[row]) : rest);
  }
}

// y ← T⁻¹·x; y may be x.
static void sparse_solve(const Sparse *T, Tile y, Tile x) {
  if (T->planes == 2) substitute_complex_rows(T, y, x);
  else if (T->shape == UPPER) substitute_rows(true, T, y.at, x.at);
  else substitute_rows(false, T, y.at, x.at);
}
