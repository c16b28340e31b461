// 2-norms from three sums of squares, so that no square overflows or underflows, after Blue,
// "A portable Fortran program to find the Euclidean norm of a vector", 1978.
#pragma once
#include "inner.h"

// Tiny entries are multiplied by this before they are squared, and huge ones divided.
static const double NORM_SCALE = 0x1p600;
// A sum of squares within this factor of 1 has lost nothing to the ends of the range.
static const double SAFE_SQUARES = BY_PRECISION(0x1p900, 0x1p90);

static void add_scaled_squares(Tile x, bool tiny, double sums[NORM_SUMS]) {
  // Every float32 has a square in float64.
  int range = PRECISION == 32 ? ORDINARY_SQUARES : tiny ? TINY_SQUARES : HUGE_SQUARES;
  double factor = PRECISION == 32 ? 1 : tiny ? NORM_SCALE : 1 / NORM_SCALE, sum = 0;
  for (size_t i = 0; i < x.rows; i++) sum += x.at[i] * factor * (x.at[i] * factor);
  sums[range] += sum;
}

// Adds the squares of all the entries of X.
static void add_squares(Tile X, double sums[NORM_SUMS]) {
  for (size_t from = 0; from < X.rows; from += SEGMENT) {
    for (size_t j = 0; j < X.cols; j++) {
      Tile x = rows_of(columns_of(X, j, 1), from, least(SEGMENT, X.rows - from));
      double plain = 0;
      inner_block(1, 1, true, x, x, NULL, (Sums){&plain, 0});
      if (plain >= 1 / SAFE_SQUARES && plain <= SAFE_SQUARES) sums[ORDINARY_SQUARES] += plain;
      else add_scaled_squares(x, plain < 1, sums);
    }
  }
}

static double frobenius_norm(Tile X) {
  double sums[NORM_SUMS] = {0}, up = NORM_SCALE, down = 1 / NORM_SCALE;
  add_squares(X, sums);
  double tiny = sums[TINY_SQUARES], ordinary = sums[ORDINARY_SQUARES], huge = sums[HUGE_SQUARES];
  if (huge != 0) return __builtin_sqrt(huge + ordinary * down * down) * up;
  if (ordinary != 0) return __builtin_sqrt(ordinary + tiny * down * down);
  return __builtin_sqrt(tiny) * down;
}
