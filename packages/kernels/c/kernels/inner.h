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
enum { ACROSS = REGISTERS == 16 ? 3 : 4, DOWN = REGISTERS == 32 ? 6 : REGISTERS == 16 ? 4 : 2 };
enum { SIDE = ACROSS > DOWN ? ACROSS : DOWN };
// Columns of X that stay in the cache while all of Y passes by. Without prefetch the tiles are long.
enum { PANEL = CAN_PREFETCH ? 96 : ACROSS };

// One vector of rows. In a `triangle` X is Y, and only the sums with i ≤ j are formed.
INLINE void add_products(int across, int down, bool triangle, vector sum[SIDE][DOWN], Lanes lanes,
                         real *xs[SIDE], real *ys[DOWN], size_t offset) {
  vector x[SIDE];
  UNROLLED for (int i = 0; i < across; i++) x[i] = load_only(lanes, bytes_on(xs[i], offset));
  UNROLLED for (int j = 0; j < down; j++) {
    vector y = triangle ? x[j] : load_only(lanes, bytes_on(ys[j], offset));
    UNROLLED for (int i = 0; i < across; i++)
      if (!triangle || i <= j) sum[i][j] = add_product(sum[i][j], x[i], y);
  }
}

// It prefetches the next segment of the column `ahead`, or without one what comes next in its own.
INLINE void inner_block(int across, int down, bool triangle, Tile X, Tile Y, const real *ahead,
                        Sums sums) {
  real *xs[SIDE], *ys[DOWN];
  UNROLLED for (int i = 0; i < across; i++) xs[i] = opaque(entry(X, 0, i));
  UNROLLED for (int j = 0; j < down; j++) ys[j] = triangle ? xs[j] : opaque(entry(Y, 0, j));
  for (size_t from = 0; from < Y.rows; from += SEGMENT) {
    size_t to = least(from + SEGMENT, Y.rows), rest = to % LANES, offset = from * sizeof(real);
    vector sum[SIDE][DOWN];
    UNROLLED for (int j = 0; j < down; j++)
      UNROLLED for (int i = 0; i < across; i++) sum[i][j] = splat(0);
    NOT_UNROLLED for (; offset < (to - rest) * sizeof(real); offset += VECTOR_BYTES) {
      if (ahead) {
        prefetch_far(bytes_on(ahead + SEGMENT, offset));
      } else if (PREFETCHES_STREAMS) {
        UNROLLED for (int i = 0; i < across; i++) prefetch(bytes_on(xs[i], offset));
        UNROLLED for (int j = 0; j < down; j++)
          if (!triangle) prefetch(bytes_on(ys[j], offset));
      }
      add_products(across, down, triangle, sum, ALL_LANES, xs, ys, offset);
    }
    if (rest > 0) add_products(across, down, triangle, sum, first_lanes(rest), xs, ys, offset);
    UNROLLED for (int j = 0; j < down; j++)
      UNROLLED for (int i = 0; i < across; i++)
        if (!triangle || i <= j) *sums_from(sums, i, j).at += total(sum[i][j]);
  }
}

// Where columns are read many times, each block fetches one of them for the next tile, so that
// memory is busy all the time. `unfetched` holds those that are left.
INLINE const real *next_ahead(Tile *unfetched) {
  const real *column = unfetched->at;
  if (unfetched->cols > 1) *unfetched = columns_of(*unfetched, 1, unfetched->cols - 1);
  return column;
}

INLINE void inner_row(int down, Tile X, Tile Y, Tile *unfetched, Sums sums) {
  for (size_t i = 0, across; i < X.cols; i += across) {
    across = X.cols - i >= ACROSS ? ACROSS : least(X.cols - i, down == 1 ? 3 : 2);
    Tile x = columns_of(X, i, across);
    const real *ahead = next_ahead(unfetched);
    if (across == ACROSS) inner_block(ACROSS, down, false, x, Y, ahead, sums_from(sums, i, 0));
    else if (down == 1 && across == 3) inner_block(3, 1, false, x, Y, ahead, sums_from(sums, i, 0));
    else if (across == 2) inner_block(2, down, false, x, Y, ahead, sums_from(sums, i, 0));
    else inner_block(1, down, false, x, Y, ahead, sums_from(sums, i, 0));
  }
}

// All of X against at most DOWN columns of Y, which stay in the first-level cache.
static void inner_group(Tile X, Tile Y, Tile *unfetched, Sums sums) {
  UNROLLED for (size_t down = 1; down <= DOWN; down++)
    if (Y.cols == down) inner_row(down, X, Y, unfetched, sums);
}

static void gram_group(Tile Y, Tile *unfetched, Sums sums) {
  const real *ahead = next_ahead(unfetched);
  UNROLLED for (size_t down = 1; down <= DOWN; down++)
    if (Y.cols == down) inner_block(down, down, true, Y, Y, ahead, sums);
}

// sums ← sums + XᵀY. If it is `symmetric`, X is Y, and the sums below the diagonal are left alone.
KERNEL void inner(Tile X, Tile Y, bool symmetric, Sums sums) {
  Tile unfetched = Y.cols > DOWN ? X : (Tile){0};
  for (size_t first = 0; first < X.cols; first += PANEL) {
    size_t past = least(first + PANEL, X.cols);
    beat();
    for (size_t j = symmetric ? first : 0; j < Y.cols; j += DOWN) {
      Tile y = columns_of(Y, j, least(DOWN, Y.cols - j));
      bool on_diagonal = symmetric && j < past;
      Tile x = columns_of(X, first, (on_diagonal ? j : past) - first);
      inner_group(x, y, &unfetched, sums_from(sums, first, j));
      if (on_diagonal) gram_group(y, &unfetched, sums_from(sums, j, j));
    }
  }
}
