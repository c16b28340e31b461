// Updates by a small matrix, a strip of rows at a time. They share one register block, which holds
// a few columns of the strip while the columns of X pass by. A complex matrix comes in real form:
// each x + iy is the block [x, y; −y, x].
#pragma once
#include "tile.h"

// The register block: TALL vectors of rows by WIDE columns.
enum { TALLEST = 4, TALL = REGISTERS == 32 ? TALLEST : 2, WIDE = 6, STRIP = TALL * LANES };

typedef enum {
  SUBTRACTS,       // Y ← Y − X·C
  REPLACES,        // Y ← −X·C
  SOLVES,          // Y ← (Y − X·C)·D⁻¹, for the triangle D below C; Y is also appended to X
  SOLVES_COMPLEX,
} Action;

INLINE void prefetch_strip(int tall, const real *at) {
  UNROLLED for (int v = 0; v < tall; v += CACHE_LINE / VECTOR_BYTES) prefetch(at + v * LANES);
}

// y ← y·D⁻¹, where the diagonal of D holds reciprocals.
INLINE void substitute(int tall, int wide, int planes, vector y[WIDE][TALLEST], Tile D) {
  UNROLLED for (int k = 0; k + planes <= wide; k += planes) {
    vector re = splat(*entry(D, k, k)), im = splat(*entry(D, k, k + planes - 1));
    UNROLLED for (int v = 0; v < tall; v++) {
      vector a = y[k][v], b = y[k + planes - 1][v];
      y[k][v] = planes == 1 ? a * re : less_product(a * re, b, im);
      if (planes == 2) y[k + 1][v] = add_product(a * im, b, re);
    }
    UNROLLED for (int p = k; p < k + planes; p++)
      UNROLLED for (int j = k + planes; j < wide; j++)
        UNROLLED for (int v = 0; v < tall; v++)
          y[j][v] = less_product(y[j][v], y[p][v], splat(*entry(D, p, j)));
  }
}

// X is `in_memory` unless it is a packed copy of the strip.
INLINE void update_block(int tall, int wide, Lanes lanes, Action action, bool in_memory, Tile Y,
                         Tile X, Tile C) {
  vector y[WIDE][TALLEST];
  UNROLLED for (int j = 0; j < wide; j++)
    UNROLLED for (int v = 0; v < tall; v++)
      y[j][v] = action == REPLACES ? splat(0) : load_only(lanes, entry(Y, v * LANES, j));
  for (size_t k = 0; k < X.cols; k++) {
    if (in_memory && PREFETCHES_STREAMS) prefetch_strip(tall, entry(X, 0, k));
    vector x[TALLEST];
    UNROLLED for (int v = 0; v < tall; v++) x[v] = load_only(lanes, entry(X, v * LANES, k));
    UNROLLED for (int j = 0; j < wide; j++) {
      vector c = splat(*entry(C, k, j));
      UNROLLED for (int v = 0; v < tall; v++) y[j][v] = less_product(y[j][v], x[v], c);
    }
  }
  if (action == SOLVES) substitute(tall, wide, 1, y, rows_of(C, X.cols, wide));
  if (action == SOLVES_COMPLEX && wide % 2 == 0)
    substitute(tall, wide, 2, y, rows_of(C, X.cols, wide));
  UNROLLED for (int j = 0; j < wide; j++) {
    UNROLLED for (int v = 0; v < tall; v++) {
      store_only(lanes, entry(Y, v * LANES, j), y[j][v]);
      if (action >= SOLVES) store(entry(X, v * LANES, X.cols + j), y[j][v]);
    }
    if (!in_memory || PREFETCHES_STREAMS) prefetch_strip(tall, entry(Y, 0, j));
  }
}

// All columns of one strip. In a solve, X is room for the strip.
INLINE void update_columns(int tall, Lanes lanes, Action action, bool in_memory, Tile Y, Tile X,
                           Tile C) {
  for (size_t j = 0; j < Y.cols; j += WIDE) {
    Tile y = columns_of(Y, j, least(WIDE, Y.cols - j)), c = columns_of(C, j, y.cols);
    if (action >= SOLVES) X.cols = j;
    UNROLLED for (size_t wide = 1; wide <= WIDE; wide++)
      if (y.cols == wide) update_block(tall, wide, lanes, action, in_memory, y, X, c);
  }
}

// The rows after the last whole strip, a vector at a time.
__attribute__((noinline)) static void update_rest(Action action, Tile Y, Tile X, Tile C) {
  for (size_t i = 0; i < Y.rows; i += LANES) {
    Tile y = rows_of(Y, i, Y.rows - i), x = rows_of(X, i, y.rows);
    update_columns(1, first_lanes(y.rows), action, false, y, x, C);
  }
}

// Each strip of X is read once for every WIDE columns of Y, so a contiguous copy serves for it.
static void update_packed(Action action, Tile Y, Tile X, Tile C, Scratch *scratch) {
  Tile packed = {borrow(scratch, FOR_STRIP, STRIP * X.cols, sizeof(real)), STRIP, STRIP, X.cols};
  size_t i = 0;
  for (; i + STRIP <= Y.rows; i += STRIP) {
    for (size_t k = 0; action < SOLVES && k < X.cols; k++) {
      prefetch_strip(TALL, entry(X, i, k));
      UNROLLED for (int v = 0; v < STRIP; v += LANES)
        store(entry(packed, v, k), load(entry(X, i + v, k)));
    }
    update_columns(TALL, ALL_LANES, action, false, rows_of(Y, i, STRIP), packed, C);
  }
  packed.rows = Y.rows - i;
  if (packed.rows == 0) return;
  if (action < SOLVES) copy(packed, rows_of(X, i, packed.rows));
  update_rest(action, rows_of(Y, i, packed.rows), packed, C);
}

// Whole strips of a narrow Y, whose few columns leave registers for a taller block.
INLINE void subtract_streams(int wide, Tile Y, Tile X, Tile C) {
  int tall = wide <= 2 ? TALLEST : TALL;
  size_t height = (size_t)tall * LANES, i = 0;
  for (; i + height <= Y.rows; i += height)
    update_block(tall, wide, ALL_LANES, SUBTRACTS, true, rows_of(Y, i, height), rows_of(X, i, height),
                 C);
  if (tall > TALL && i < Y.rows)
    update_block(TALL, wide, ALL_LANES, SUBTRACTS, true, rows_of(Y, i, STRIP), rows_of(X, i, STRIP),
                 C);
}

// The block for kernels that cannot prefetch holds HELD×2 coefficients, while whole columns pass by.
// It subtracts in the same order as the other.
enum { HELD = 4, RUN = 4 * LANES };

INLINE void subtract_held(int deep, int wide, Tile Y, Tile X, Tile C) {
  vector c[2][HELD];
  UNROLLED for (int j = 0; j < wide; j++)
    UNROLLED for (int k = 0; k < deep; k++) c[j][k] = splat(*entry(C, k, j));
  real *xs[HELD], *ys[2];
  UNROLLED for (int k = 0; k < deep; k++) xs[k] = opaque(entry(X, 0, k));
  UNROLLED for (int j = 0; j < wide; j++) ys[j] = opaque(entry(Y, 0, j));
  NOT_UNROLLED for (size_t i = 0; i < Y.rows * sizeof(real); i += RUN * sizeof(real)) {
    UNROLLED for (int v = 0; v < RUN; v += LANES) {
      vector y[2];
      UNROLLED for (int j = 0; j < wide; j++) y[j] = load(bytes_on(ys[j], i) + v);
      UNROLLED for (int k = 0; k < deep; k++) {
        vector x = load(bytes_on(xs[k], i) + v);
        UNROLLED for (int j = 0; j < wide; j++) y[j] = less_product(y[j], x, c[j][k]);
      }
      UNROLLED for (int j = 0; j < wide; j++) store(bytes_on(ys[j], i) + v, y[j]);
    }
  }
}

KERNEL void subtract_in_runs(Tile Y, Tile X, Tile C) {
  size_t whole = Y.rows / RUN * RUN, rest = Y.rows - whole;
  for (size_t k = 0; k < X.cols; k += HELD) {
    for (size_t j = 0; j < Y.cols; j += 2) {
      Tile x = columns_of(X, k, least(HELD, X.cols - k));
      Tile y = rows_of(columns_of(Y, j, least(2, Y.cols - j)), 0, whole);
      Tile c = rows_of(columns_of(C, j, y.cols), k, x.cols);
      UNROLLED for (size_t deep = 1; deep <= HELD; deep++) {
        if (x.cols == deep && y.cols == 2) subtract_held(deep, 2, y, x, c);
        else if (x.cols == deep) subtract_held(deep, 1, y, x, c);
      }
    }
  }
  beat();
  if (rest > 0) update_rest(SUBTRACTS, rows_of(Y, whole, rest), rows_of(X, whole, rest), C);
}

// Y ← Y − X·C
static void subtract_product(Tile Y, Tile X, Tile C, Scratch *scratch) {
  if (!CAN_PREFETCH) return subtract_in_runs(Y, X, C);
  if (Y.cols > WIDE) return update_packed(SUBTRACTS, Y, X, C, scratch);
  size_t whole = Y.rows / STRIP * STRIP, rest = Y.rows - whole;
  for (size_t k = 0; k < X.cols; k += STREAMS) {
    Tile x = columns_of(X, k, least(STREAMS, X.cols - k)), c = rows_of(C, k, x.cols);
    UNROLLED for (int wide = 1; wide <= WIDE; wide++)
      if (Y.cols == (size_t)wide) subtract_streams(wide, rows_of(Y, 0, whole), x, c);
  }
  if (rest > 0) update_rest(SUBTRACTS, rows_of(Y, whole, rest), rows_of(X, whole, rest), C);
}

// Y ← −Y(:, 0:k)·C, where C has k rows.
static void multiply_negated(Tile Y, Tile C, Scratch *scratch) {
  if (CAN_PREFETCH) return update_packed(REPLACES, Y, columns_of(Y, 0, C.rows), C, scratch);
  for (size_t top = 0; top < Y.rows; top += SEGMENT) {
    Tile y = rows_of(Y, top, least(SEGMENT, Y.rows - top));
    Tile X = borrow_tile(scratch, FOR_STRIP, y.rows, C.rows);
    copy(X, y);
    clear(y);
    subtract_in_runs(y, X, C);
  }
}

// y ← y·D⁻¹ for two real columns.
KERNEL void solve_pair(Tile y, Tile D) {
  vector first = splat(D.at[0]), coupling = splat(*entry(D, 0, 1)), second = splat(*entry(D, 1, 1));
  size_t i = 0;
  for (; i + LANES <= y.rows; i += LANES) {
    vector q = load(y.at + i) * first;
    store(entry(y, i, 1), less_product(load(entry(y, i, 1)), q, coupling) * second);
    store(y.at + i, q);
  }
  if (i == y.rows) return;
  Lanes lanes = first_lanes(y.rows - i);
  vector q = load_only(lanes, y.at + i) * first, rest = load_only(lanes, entry(y, i, 1));
  store_only(lanes, entry(y, i, 1), less_product(rest, q, coupling) * second);
  store_only(lanes, y.at + i, q);
}

static void solve_in_runs(Tile Y, size_t planes, Tile R) {
  for (size_t j = 0; j < Y.cols; j += 2) {
    Tile y = columns_of(Y, j, least(2, Y.cols - j)), above = columns_of(R, j, y.cols);
    subtract_in_runs(y, columns_of(Y, 0, j), above);
    if (y.cols == planes) scale(y, *entry(R, j, j), *entry(R, j, j + planes - 1));
    else solve_pair(y, rows_of(above, j, 2));
  }
}

// Y ← Y·R⁻¹, from the upper triangle of R, whose diagonal holds the reciprocals of the pivots.
static void solve_right(Tile Y, size_t planes, Tile R, Scratch *scratch) {
  if (Y.cols == planes) scale(Y, R.at[0], *entry(R, 0, planes - 1));
  else if (!CAN_PREFETCH) solve_in_runs(Y, planes, R);
  else update_packed(planes == 1 ? SOLVES : SOLVES_COMPLEX, Y, Y, R, scratch);
}

static real larger_part(real re, real im) {
  real a = re < 0 ? -re : re, b = im < 0 ? -im : im;
  return b > a ? b : a;
}

// The same for pivots that have no reciprocals. No pivot is squared, for that could overflow.
static void divide_right(Tile Y, size_t planes, Tile R, Scratch *scratch) {
  for (size_t j = 0; j < Y.cols; j += planes) {
    Tile y = columns_of(Y, j, planes);
    subtract_product(y, columns_of(Y, 0, j), columns_of(R, j, planes), scratch);
    real divisor = *entry(R, j, j);
    if (planes == 2) {
      real re = divisor, im = *entry(R, j, j + 1);
      divisor = larger_part(re, im);
      re /= divisor, im /= divisor;
      scale(y, re / (re * re + im * im), -im / (re * re + im * im));
    }
    for (size_t p = 0; p < planes; p++)
      for (size_t i = 0; i < y.rows; i++) *entry(y, i, p) /= divisor;
  }
}
