// Inner products of float64 columns in double-double. Products are exact, after Dekker,
// "A floating-point technique for extending the available precision", 1971.
#pragma once
#include "../double-double.h"
#include "tile.h"

// The low word gathers the errors of this many vectors before it is folded into the high one.
enum { UNFOLDED = 8 };

// Rounds to 26 bits. Unlike a product with 2²⁷ + 1, this cannot overflow early.
INLINE vector leading_half(vector a) { return (vector)(((Bits)a + (1 << 26)) >> 27 << 27); }

// a·b − product, exactly.
INLINE vector product_error(vector a, vector b, vector product) {
  if (FUSED) return add_product(-product, a, b);
  vector a1 = leading_half(a), a2 = a - a1, b1 = leading_half(b), b2 = b - b1;
  return a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
}

INLINE void add_exact_product(vector *high, vector *low, vector a, vector b) {
  vector product = a * b, sum = *high + product;
  *low += SUM_ERROR(*high, product, sum) + product_error(a, b, product);
  *high = sum;
}

static void add_doubled_dot(double total[2], const real *x, const real *y, size_t rows) {
  vector high = splat(0), low = high;
  for (size_t i = 0; i < rows;) {
    size_t to = least(i + UNFOLDED * LANES, rows);
    for (; i + LANES <= to; i += LANES) add_exact_product(&high, &low, load(x + i), load(y + i));
    if (i < to) {
      Lanes lanes = first_lanes(to - i);
      add_exact_product(&high, &low, load_only(lanes, x + i), load_only(lanes, y + i));
      i = to;
    }
    vector folded = high + low;
    low = SUM_ERROR(high, low, folded);
    high = folded;
  }
  double sum = 0, errors = 0;
  for (int l = 0; l < LANES; l++) {
    double next = sum + high[l];
    errors += SUM_ERROR(sum, high[l], next) + low[l];
    sum = next;
  }
  add_doubled(total, sum, errors);
}

// sums ← sums + XᵀY, for at most a segment of rows.
static void inner_doubled(Tile X, Tile Y, bool symmetric, double *sums) {
  for (size_t j = 0; j < Y.cols; j++)
    for (size_t i = 0; i < (symmetric ? j + 1 : X.cols); i++)
      add_doubled_dot(sums + 2 * (i + j * X.cols), entry(X, 0, i), entry(Y, 0, j), Y.rows);
}
