// Copies blocks of A and B into the order in which tiles read them.
//
// A complex product is a real one of twice the rows and depth (Van Zee's 1m method): an entry a of A
// becomes [re a, −im a; im a, re a], and an entry of B or C a column of its two parts.
#pragma once
#include "tile.h"

// A tile's part of B stays in the first-level cache, the block of A in the second and that of B in
// the third. Processors with 32 vector registers have a second level of 1 MB or more.
enum {
  BLOCK_DEPTH = BY_PRECISION(256, 384),
  BLOCK_ROWS = BY_PRECISION(128, 192) * (REGISTERS >= 32 ? 2 : 1),
  BLOCK_COLS = 1008,
  // Packing walks this many columns of A, or rows of B, side by side.
  PACKED_TOGETHER = 8,
};

typedef struct {
  real A[BLOCK_ROWS * BLOCK_DEPTH], B[BLOCK_DEPTH * BLOCK_COLS];
} Packed;

// Fills columns `steps` of one strip of TILE_ROWS rows. Rows that A lacks are zero.
INLINE void pack_real_strip(real *strip, const Matrix *A, size_t i, Span steps) {
  ptrdiff_t down = in_reals(A->down), across = in_reals(A->across);
  const real *from = real_at(A, i, steps.from);
  real *to = strip + steps.from * TILE_ROWS, *end = strip + steps.to * TILE_ROWS;
  size_t rows = A->rows - i;
  if (rows < TILE_ROWS)
    for (; to < end; to += TILE_ROWS, from += across) {
      UNROLLED for (int l = 0; l < TILE_ROWS; l += LANES) store(to + l, splat(0));
      gather(to, from, down, rows);
    }
  else if (down == 1)
    for (; to < end; to += TILE_ROWS, from += across)
      UNROLLED for (int l = 0; l < TILE_ROWS; l += LANES) store(to + l, load(from + l));
  else
    for (; to < end; to += TILE_ROWS, from += across)
      for (int l = 0; l < TILE_ROWS; l += LANES) store(to + l, load_every(down, from + l * down));
}

// Fewer complex numbers than fill a vector, and then zeros.
INLINE vector load_some_pairs(const real *at, ptrdiff_t down, ptrdiff_t imaginary, ptrdiff_t count) {
  vector pairs = {0};
  UNROLLED for (int l = 0; l < LANES - 2; l++)
    if (l / 2 < count) pairs[l] = at[l / 2 * down + l % 2 * imaginary];
  return pairs;
}

// The conjugation of B is done here too, so that B can be read where it lies.
INLINE void pack_complex_strip(real *strip, const Matrix *A, size_t i, Span steps, bool conjugates_b) {
  ptrdiff_t down = in_reals(A->down), imaginary = in_reals(A->imaginary);
  real of_a = A->conjugate ? -1 : 1, of_b = conjugates_b ? -1 : 1;
  vector for_re = alternating(1, of_a), for_im = alternating(-of_a * of_b, of_b);
  ptrdiff_t rows = (ptrdiff_t)least(A->rows - i, TILE_ROWS / 2);
  bool contiguous = is_contiguous(A, A->down);
  const real *from = real_at(A, i, steps.from);
  real *to = strip + 2 * steps.from * TILE_ROWS, *end = strip + 2 * steps.to * TILE_ROWS;
  for (ptrdiff_t across = in_reals(A->across); to < end; to += 2 * TILE_ROWS, from += across)
    UNROLLED for (ptrdiff_t r = 0; r < TILE_ROWS / 2; r += LANES / 2) {
      vector pairs = {0};
      if (r + LANES / 2 > rows) pairs = load_some_pairs(from + r * down, down, imaginary, rows - r);
      else if (contiguous) pairs = load(from + 2 * r);
      else UNROLLED for (int l = 0; l < LANES; l++)
          pairs[l] = from[(r + l / 2) * down + l % 2 * imaginary];
      store(to + 2 * r, pairs * for_re);
      store(to + TILE_ROWS + 2 * r, swap_pairs(pairs) * for_im);
    }
}

// Strip after strip of TILE_ROWS real rows, each by columns.
KERNEL void pack_a(real *packed, const Matrix *A, bool conjugates_b) {
  size_t parts = parts_of(A), height = TILE_ROWS / parts;
  bool by_columns = A->down == (ptrdiff_t)(parts * sizeof(real)) && A->rows > height;
  size_t together = by_columns ? PACKED_TOGETHER : A->cols;
  for (size_t p = 0; p < A->cols; p += together) {
    Span steps = {p, least(p + together, A->cols)};
    real *strip = packed;
    for (size_t i = 0; i < A->rows; i += height, strip += TILE_ROWS * parts * A->cols) {
      for (size_t next = steps.to; by_columns && next < least(steps.to + together, A->cols); next++)
        __builtin_prefetch(entry_of(A, i, next));
      if (parts == 1) pack_real_strip(strip, A, i, steps);
      else pack_complex_strip(strip, A, i, steps, conjugates_b);
    }
  }
}

// Panel after panel of TILE_COLS columns, each by rows.
KERNEL void pack_b(real *packed, const Matrix *B) {
  size_t parts = parts_of(B), depth = parts * B->rows;
  ptrdiff_t down = in_reals(B->down), across = in_reals(B->across), imaginary = in_reals(B->imaginary);
  for (size_t first = 0; first < B->rows; first += PACKED_TOGETHER)
    for (size_t j = 0; j < B->cols; j += TILE_COLS)
      for (size_t part = 0; part < parts; part++) {
        const real *from = real_at(B, first, j) + (ptrdiff_t)part * imaginary;
        real *to = packed + j * depth + (first * parts + part) * TILE_COLS;
        ptrdiff_t cols = (ptrdiff_t)(B->cols - j);
        for (size_t p = least(PACKED_TOGETHER, B->rows - first); p > 0; p--) {
          if (cols < TILE_COLS) for (ptrdiff_t l = 0; l < cols; l++) to[l] = from[l * across];
          else if (across == 1) __builtin_memcpy(to, from, TILE_COLS * sizeof(real));
          else UNROLLED for (int l = 0; l < TILE_COLS; l++) to[l] = from[l * across];
          from += down, to += parts * TILE_COLS;
        }
      }
}
