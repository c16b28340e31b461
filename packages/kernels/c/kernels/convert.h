// Copies between float64 tiles and float32 columns, from the latter's row `top` on.
#pragma once
#include "tile.h"

static void widen(Tile Y, Columns X, size_t top) {
  for (size_t j = 0; j < Y.cols; j++) {
    const float *x = (const float *)X.at + top + j * X.stride;
    size_t i = 0;
    for (; i + 4 * LANES <= Y.rows; i += 4 * LANES) {
      prefetch(x + i), prefetch(x + i + 2 * LANES);
      UNROLLED for (int v = 0; v < 4 * LANES; v += LANES)
        store(entry(Y, i, j) + v, load_widened(x + i + v));
    }
    for (; i < Y.rows; i++) *entry(Y, i, j) = x[i];
  }
}

static void narrow(Columns Y, size_t top, Tile X) {
  for (size_t j = 0; j < X.cols; j++) {
    float *y = (float *)Y.at + top + j * Y.stride;
    size_t i = 0;
    for (; i + LANES <= X.rows; i += LANES) store_narrowed(y + i, load(entry(X, i, j)));
    for (; i < X.rows; i++) y[i] = (float)*entry(X, i, j);
  }
}
