// Arithmetic on the numbers and contiguous columns of a front.
#pragma once
#include "../../front-kernels.h"
#include "../dense/entries.h"

INLINE Number get(bool complex, const real *x, size_t i) {
  return complex ? (Number){x[2 * i], x[2 * i + 1]} : (Number){x[i], 0};
}

INLINE void set(bool complex, real *x, size_t i, Number value) {
  if (complex) x[2 * i] = value.re, x[2 * i + 1] = value.im;
  else x[i] = value.re;
}

INLINE void exchange(bool complex, real *x, real *y) {
  Number kept = get(complex, x, 0);
  set(complex, x, 0, get(complex, y, 0)), set(complex, y, 0, kept);
}

INLINE Number times(bool complex, Number a, Number b) {
  return complex ? (Number){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}
                 : (Number){a.re * b.re, 0};
}

INLINE Number plus(Number a, Number b) { return (Number){a.re + b.re, a.im + b.im}; }
INLINE Number negated(Number a) { return (Number){-a.re, -a.im}; }
INLINE Number conjugate_if(bool conjugates, Number a) {
  return (Number){a.re, conjugates ? -a.im : a.im};
}
INLINE real larger(real a, real b) { return a > b ? a : b; }
INLINE real size_of(Number a) { return larger(magnitude(a.im), magnitude(a.re)); }

INLINE Number reciprocal(bool complex, Number a) {
  if (!complex) return (Number){1 / a.re, 0};
  Division by = division_by(a);
  return (Number){by.turn.re / by.divisor, by.turn.im / by.divisor};
}

INLINE vector larger_magnitudes(vector sizes, vector x) {
  typedef VECTOR_OF(BY_PRECISION(int64_t, int32_t)) Words;
  Words size = (Words)x & BY_PRECISION(INT64_MAX, INT32_MAX), exceeds = (vector)size > sizes;
  return (vector)((size & exceeds) | ((Words)sizes & ~exceeds));
}

KERNEL real largest_of(const real *x, size_t reals) {
  vector even = splat(0), odd = splat(0);
  size_t i = 0;
  for (; i + 2 * LANES <= reals; i += 2 * LANES)
    even = larger_magnitudes(even, load(x + i)), odd = larger_magnitudes(odd, load(x + i + LANES));
  even = larger_magnitudes(even, odd);
  real largest = 0;
  for (; i < reals; i++) largest = larger(magnitude(x[i]), largest);
  UNROLLED for (int l = 0; l < LANES; l++) largest = larger(even[l], largest);
  return largest;
}

static double largest_entry(const Matrix *A) {
  real largest = 0;
  for (size_t j = 0; j < A->cols; j++)
    largest = larger(largest_of(real_at(A, 0, j), A->rows * parts_of(A)), largest);
  return largest;
}

// The place of the largest of these entries other than `skipped`, which is the answer if all are zero.
static size_t place_of_largest(bool complex, const real *x, Span span, size_t skipped) {
  size_t best = skipped;
  real largest = 0;
  for (size_t i = span.from; i < span.to; i++) {
    real size = size_of(get(complex, x, i));
    if (size > largest && i != skipped) largest = size, best = i;
  }
  return best;
}

INLINE void combine_strip(const bool complex, const int vectors, Lanes lanes, real *y, const real *x,
                          const Matrix *A, const real *weights, size_t at) {
  vector by_re[4], by_im[4];
  UNROLLED for (int v = 0; v < vectors; v++)
    by_re[v] = x ? load_only(lanes, x + at + v * LANES) : splat(0), by_im[v] = splat(0);
  const real *a = (const real *)A->at + at;
  for (size_t p = A->cols; p > 0; p--, a = bytes_on(a, (size_t)A->across), weights += 1 + complex)
    UNROLLED for (int v = 0; v < vectors; v++) {
      vector column = load_only(lanes, a + v * LANES);
      by_re[v] = less_product(by_re[v], column, splat(weights[0]));
      if (complex) by_im[v] = add_product(by_im[v], column, splat(weights[1]));
    }
  UNROLLED for (int v = 0; v < vectors; v++)
    store_only(lanes, y + at + v * LANES,
               complex ? add_product(by_re[v], swap_pairs(by_im[v]), alternating(1, -1)) : by_re[v]);
}

INLINE void combine_in(const bool complex, real *y, const real *x, const Matrix *A, const real *weights) {
  size_t reals = A->rows * (1 + complex), at = 0;
  for (; at + 4 * LANES <= reals; at += 4 * LANES)
    combine_strip(complex, 4, ALL_LANES, y, x, A, weights, at);
  for (; at + LANES <= reals; at += LANES) combine_strip(complex, 1, ALL_LANES, y, x, A, weights, at);
  if (at < reals) combine_strip(complex, 1, first_lanes(reals - at), y, x, A, weights, at);
}

KERNEL void combine_at(real *y, const real *x, const Matrix *A, const real *weights) {
  if (A->imaginary) combine_in(true, y, x, A, weights);
  else combine_in(false, y, x, A, weights);
}

// y ← x − A·weights, where x may be y, or NULL for zeros.
INLINE void combine(real *y, const real *x, Matrix A, const real *weights) {
  combine_at(y, x, &A, weights);
}
