// Views of column-major matrices, and the kernels that treat each column on its own.
#pragma once
#include <string.h>

#include "../step.h"
#include "vector.h"

typedef struct {
  real *at;
  size_t stride, rows, cols;
} Tile;

INLINE real *entry(Tile A, size_t i, size_t j) { return A.at + i + j * A.stride; }

INLINE Tile rows_of(Tile A, size_t first, size_t count) {
  return (Tile){A.at + first, A.stride, count, A.cols};
}

INLINE Tile columns_of(Tile A, size_t first, size_t count) {
  return (Tile){entry(A, 0, first), A.stride, A.rows, count};
}

// Its columns start on cache lines, and an odd number of lines apart, so that they share no set.
static Tile borrow_tile(Scratch *scratch, Use use, size_t rows, size_t cols) {
  size_t line = CACHE_LINE / sizeof(real), stride = (round_up(rows, line) / line | 1) * line;
  return (Tile){borrow(scratch, use, stride * cols, sizeof(real)), stride, rows, cols};
}

static void clear(Tile Y) {
  for (size_t j = 0; j < Y.cols; j++) memset(entry(Y, 0, j), 0, Y.rows * sizeof(real));
}

static void copy(Tile Y, Tile X) {
  for (size_t j = 0; j < Y.cols; j++) {
    real *y = entry(Y, 0, j), *x = entry(X, 0, j);
    if (!CAN_PREFETCH) {
      memmove(y, x, Y.rows * sizeof(real));
      continue;
    }
    size_t i = 0;
    for (; i + LANES <= Y.rows; i += LANES) {
      prefetch_far(x + i + SEGMENT);
      store(y + i, load(x + i));
    }
    for (; i < Y.rows; i++) y[i] = x[i];
  }
}

// Multiplies a real column by re, or the two planes of a complex one by re + i·im.
static void scale(Tile y, real re, real im) {
  real *first = y.at, *second = entry(y, 0, 1);
  vector c = splat(re), s = splat(im);
  size_t i = 0;
  if (y.cols == 1)
    for (; i + 4 * LANES <= y.rows; i += 4 * LANES)
      UNROLLED for (int v = 0; v < 4 * LANES; v += LANES) store(first + i + v, load(first + i + v) * c);
  for (; i < y.rows; i += LANES) {
    Lanes lanes = first_lanes(y.rows - i);
    vector a = load_only(lanes, first + i);
    if (y.cols == 1) {
      store_only(lanes, first + i, a * c);
      continue;
    }
    vector b = load_only(lanes, second + i);
    store_only(lanes, first + i, less_product(a * c, b, s));
    store_only(lanes, second + i, add_product(a * s, b, c));
  }
}

// Y ← Y·diag(factors), where a complex factor is two entries.
static void scale_columns(Tile Y, size_t planes, const real *factors) {
  for (size_t j = 0; j < Y.cols; j += planes)
    scale(columns_of(Y, j, planes), factors[j], factors[j + planes - 1]);
}
