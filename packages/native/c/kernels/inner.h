// Inner products of columns. The vectors lie along the rows, and each segment's sum is added to
// float64 memory, so the bits do not depend on how many segments a tile has.
#pragma once
#include "tile.h"

// Sum (i, j) is `at[i + j * stride]`.
typedef struct {
  double *at;
  size_t stride;
} Sums;

INLINE Sums sums_from(Sums sums, size_t i, size_t j) {
  return (Sums){sums.at + i + j * sums.stride, sums.stride};
}

// The register block: ACROSS columns of X against DOWN columns of Y.
enum { ACROSS = REGISTERS == 32 ? 4 : 3, DOWN = REGISTERS == 32 ? 6 : 4 };
// Columns of X that stay in the second-level cache while all of Y passes by.
enum { PANEL = 96 };

// One vector of rows. In a `triangle` X is Y, and only the sums with i ≤ j are formed.
INLINE void add_products(int across, int down, bool triangle, vector sum[DOWN][DOWN], Lanes lanes,
                         Tile X, Tile Y, size_t row) {
  vector x[DOWN];
  UNROLLED for (int i = 0; i < across; i++) x[i] = load_only(lanes, entry(X, row, i));
  UNROLLED for (int j = 0; j < down; j++) {
    vector y = triangle ? x[j] : load_only(lanes, entry(Y, row, j));
    UNROLLED for (int i = 0; i < across; i++)
      if (!triangle || i <= j) sum[i][j] = add_product(sum[i][j], x[i], y);
  }
}

// Meanwhile it prefetches the next segment of the columns `ahead`.
INLINE void inner_block(int across, int down, bool triangle, Tile X, Tile Y, Tile ahead, Sums sums) {
  for (size_t from = 0; from < Y.rows; from += SEGMENT) {
    size_t to = least(from + SEGMENT, Y.rows), row = from;
    vector sum[DOWN][DOWN];
    UNROLLED for (int j = 0; j < down; j++)
      UNROLLED for (int i = 0; i < across; i++) sum[i][j] = splat(0);
    for (; row + LANES <= to; row += LANES) {
      for (size_t k = 0; k < ahead.cols; k++) prefetch(entry(ahead, row, k), SEGMENT * sizeof(real));
      add_products(across, down, triangle, sum, ALL_LANES, X, Y, row);
    }
    if (row < to) add_products(across, down, triangle, sum, first_lanes(to - row), X, Y, row);
    UNROLLED for (int j = 0; j < down; j++)
      UNROLLED for (int i = 0; i < across; i++)
        if (!triangle || i <= j) *sums_from(sums, i, j).at += total(sum[i][j]);
  }
}

// Shares the prefetching of a tile's columns among the blocks, in proportion to their work, so that
// memory is busy all the time.
typedef struct {
  Tile columns;
  double per_product, due;
  size_t done;
} Prefetcher;

static Tile next_ahead(Prefetcher *prefetcher, size_t products) {
  size_t first = prefetcher->done;
  prefetcher->due += prefetcher->per_product * (double)products;
  prefetcher->done = least((size_t)(prefetcher->due + 0.5), prefetcher->columns.cols);
  return columns_of(prefetcher->columns, first, prefetcher->done - first);
}

INLINE void inner_row(int down, Tile X, Tile Y, Prefetcher *prefetcher, Sums sums) {
  for (size_t i = 0, across; i < X.cols; i += across) {
    across = X.cols - i >= ACROSS ? ACROSS : least(X.cols - i, 2);
    Tile x = columns_of(X, i, across), ahead = next_ahead(prefetcher, across * down);
    if (across == ACROSS) inner_block(ACROSS, down, false, x, Y, ahead, sums_from(sums, i, 0));
    else if (across == 2) inner_block(2, down, false, x, Y, ahead, sums_from(sums, i, 0));
    else inner_block(1, down, false, x, Y, ahead, sums_from(sums, i, 0));
  }
}

// Each width that has a register block: 1, 2, 4 and DOWN.
static size_t next_width(size_t left) { return left >= DOWN ? DOWN : left >= 4 ? 4 : least(left, 2); }

// All of X against a few columns of Y, which stay in the first-level cache.
static void inner_group(Tile X, Tile Y, Prefetcher *prefetcher, Sums sums) {
  if (Y.cols == DOWN) inner_row(DOWN, X, Y, prefetcher, sums);
  else if (Y.cols == 4) inner_row(4, X, Y, prefetcher, sums);
  else if (Y.cols == 2) inner_row(2, X, Y, prefetcher, sums);
  else inner_row(1, X, Y, prefetcher, sums);
}

static void gram_group(Tile Y, Prefetcher *prefetcher, Sums sums) {
  Tile ahead = next_ahead(prefetcher, Y.cols * (Y.cols + 1) / 2);
  if (Y.cols == DOWN) inner_block(DOWN, DOWN, true, Y, Y, ahead, sums);
  else if (Y.cols == 4) inner_block(4, 4, true, Y, Y, ahead, sums);
  else if (Y.cols == 2) inner_block(2, 2, true, Y, Y, ahead, sums);
  else inner_block(1, 1, true, Y, Y, ahead, sums);
}

// sums ← sums + XᵀY. If it is `symmetric`, X is Y, and the sums below the diagonal are left alone.
static void inner(Tile X, Tile Y, bool symmetric, Sums sums) {
  double products_per_column = symmetric ? (double)(Y.cols + 1) / 2 : (double)most(Y.cols, 1);
  Prefetcher prefetcher = {X, 1 / products_per_column, 0, 0};
  for (size_t first = 0; first < X.cols; first += PANEL) {
    size_t past = least(first + PANEL, X.cols);
    for (size_t j = symmetric ? first : 0, width; j < Y.cols; j += width) {
      width = next_width(Y.cols - j);
      Tile y = columns_of(Y, j, width);
      bool on_diagonal = symmetric && j < past;
      Tile x = columns_of(X, first, (on_diagonal ? j : past) - first);
      inner_group(x, y, &prefetcher, sums_from(sums, first, j));
      if (on_diagonal) gram_group(y, &prefetcher, sums_from(sums, j, j));
    }
  }
}
