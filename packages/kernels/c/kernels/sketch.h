// sums ← sums + (ΘX)ᵀ, before scaling, for at most a segment of rows that starts at the global row
// `top`. sketch-entries.ts in @orthoblock/core defines each Θ.
#pragma once
#include "inner.h"
#include "normal.h"

// A few rows of Θ are made at a time, and meet X as inner products.
static void dense_sketch(bool gaussian, const Sketch *sketch, Tile X, uint64_t top, Sums sums,
                         Scratch *scratch) {
  Tile theta = borrow_tile(scratch, FOR_STEP, X.rows, SIDE);
  Draws draws;
  for (size_t first = 0; first < sketch->size; first += SIDE) {
    theta.cols = least(SIDE, sketch->size - first);
    for (size_t j = 0, k = first; j < theta.cols; j++, k++) {
      if (gaussian && k % 2 == 0) {
        draw(&draws, sketch, top, k / 2, X.rows);
        normal_pairs(&draws, X.rows, entry(theta, 0, j), entry(theta, 0, j + 1));
      } else if (!gaussian) {
        if (k % 64 == 0) draw(&draws, sketch, top, k / 64, X.rows);
        const uint32_t *words = draws.word[k / 32 % 2];
        for (size_t i = 0; i < X.rows; i += LANES)
          store(entry(theta, i, j), flipped(splat(1), load_words(words + i) >> k % 32));
      }
    }
    inner(X, theta, false, sums_from(sums, 0, first));
  }
}

INLINE void transpose(vector square[LANES]) {
  UNROLLED for (int round = 1; round < LANES; round *= 2) {
    vector before[LANES];
    UNROLLED for (int k = 0; k < LANES; k++) before[k] = square[k];
    UNROLLED for (int k = 0; k < LANES; k++)
      square[k] = interleave(before[k / 2], before[(LANES + k) / 2], k % 2);
  }
}

// The other two sketches add whole rows, so their vectors lie across a group of columns.
INLINE void gather_square(vector square[LANES], Tile group, size_t i) {
  UNROLLED for (size_t j = 0; j < LANES; j++)
    square[j] = j < group.cols ? load(entry(group, i, j)) : splat(0);
  transpose(square);
}

KERNEL void gather_rows(vector *rows, Tile group) {
  size_t i = 0;
  for (; i + LANES <= group.rows; i += LANES) {
    vector square[LANES];
    gather_square(square, group, i);
    UNROLLED for (int k = 0; k < LANES; k++) rows[i + k] = square[k];
  }
  for (; i < group.rows; i++)
    for (size_t j = 0; j < LANES; j++) rows[i][j] = j < group.cols ? *entry(group, i, j) : 0;
}

static const real SIGNS[] = {1, -1};

// Adds the first `cols` entries of a row to the row of the sums in a slot. A slot is twice that
// row's number, plus 1 for a minus sign.
INLINE void add_to_slot(size_t cols, Sums sums, uint32_t slot, vector row) {
  double *target = sums_from(sums, 0, slot / 2).at;
  if (cols == LANES) store(target, add_product(load(target), row, splat(SIGNS[slot % 2])));
  else
    for (size_t j = 0; j < cols; j++) target[j] += row[j] * SIGNS[slot % 2];
}

// A group that is not full may still add whole vectors, where the sums have padding.
static size_t added_columns(Tile X, size_t first, Sums sums) {
  return first + LANES <= sums.stride ? LANES : X.cols - first;
}

// Nonzeros of each column of Θ that exist at a time: those of two draws.
enum { SLOTS = 8 };

static void find_slots(uint32_t slots[SLOTS][SEGMENT], const Sketch *sketch, size_t first,
                       size_t count, uint64_t top, size_t rows) {
  Draws draws;
  for (size_t e = first; e < first + count; e++) {
    if (e % 4 == 0) draw(&draws, sketch, top, e / 4, rows);
    uint64_t band = 2 * ((uint64_t)e * sketch->size / sketch->nonzeros);
    uint64_t choices = 2 * ((uint64_t)(e + 1) * sketch->size / sketch->nonzeros) - band;
    // Two lanes multiply 64 bits more slowly than no vector does.
    for (size_t i = 0; LANES == 2 && i < rows; i++) {
      uint32_t word = draws.word[e / 2 % 2][i];
      slots[e - first][i] = (uint32_t)(band + ((e % 2 ? word << 16 | word >> 16 : word) * choices >> 32));
    }
    for (size_t i = 0; LANES > 2 && i < rows; i += LANES) {
      Bits word = load_words(&draws.word[e / 2 % 2][i]);
      if (e % 2) word = (word << 16 | word >> 16) & UINT32_MAX;
      Bits slot = band + (word * (uint32_t)choices >> 32);
      UNROLLED for (int l = 0; l < LANES; l++) slots[e - first][i + l] = (uint32_t)slot[l];
    }
  }
}

INLINE void scatter_rows(size_t cols, Sums sums, uint32_t slots[SLOTS][SEGMENT], size_t count,
                         const vector *rows, Tile group) {
  for (size_t i = 0; i < group.rows; i++) {
    if (i % LANES < group.cols) prefetch_far(entry(group, i + SEGMENT, i % LANES));
    vector row = rows[i];
    for (size_t e = 0; e < count; e++) add_to_slot(cols, sums, slots[e][i], row);
  }
}

// The columns whose sums fill a cache line.
enum { LINE = CACHE_LINE / sizeof(real), LINE_VECTORS = LINE / LANES };

// The usual case of `scatter_rows`, with LINE columns and whole vectors of rows. They go from the
// transposition straight to the sums, and each slot is decoded once for all of them.
KERNEL void scatter_lines(Sums sums, uint32_t slots[SLOTS][SEGMENT], size_t count, Tile group) {
  for (size_t i = 0; i < group.rows; i += LANES) {
    vector squares[LINE_VECTORS][LANES];
    UNROLLED for (int v = 0; v < LINE_VECTORS; v++)
      gather_square(squares[v], columns_of(group, v * LANES, LANES), i);
    UNROLLED for (size_t k = 0; k < LANES; k++)
      prefetch_far(entry(group, i + SEGMENT, (i + k) % LINE));
    NOT_UNROLLED for (const uint32_t *at = slots[0] + i; at < slots[0] + count * SEGMENT; at += SEGMENT) {
      UNROLLED for (int k = 0; k < LANES; k++) {
        uint32_t slot = at[k];
        real *target = sums_from(sums, 0, slot / 2).at;
        vector sign = splat(SIGNS[slot % 2]);
        UNROLLED for (int v = 0; v < LINE_VECTORS; v++)
          store(target + v * LANES, add_product(load(target + v * LANES), squares[v][k], sign));
      }
    }
  }
}

static void sparse_sign_sketch(const Sketch *sketch, Tile X, uint64_t top, Sums sums,
                               Scratch *scratch) {
  vector *rows = borrow(scratch, FOR_STEP, X.rows, sizeof(vector));
  uint32_t slots[SLOTS][SEGMENT];
  for (size_t first = 0; first < sketch->nonzeros; first += SLOTS) {
    size_t count = least(SLOTS, sketch->nonzeros - first);
    find_slots(slots, sketch, first, count, top, X.rows);
    size_t j = 0;
    for (; X.rows % LANES == 0 && j + LINE <= X.cols; j += LINE)
      scatter_lines(sums_from(sums, j, 0), slots, count, columns_of(X, j, LINE));
    for (; j < X.cols; j += LANES) {
      Tile group = columns_of(X, j, least(LANES, X.cols - j));
      gather_rows(rows, group);
      size_t cols = added_columns(X, j, sums);
      Sums target = sums_from(sums, j, 0);
      if (cols == LANES) scatter_rows(LANES, target, slots, count, rows, group);
      else if (cols == 1) scatter_rows(1, target, slots, count, rows, group);
      else scatter_rows(cols, target, slots, count, rows, group);
    }
  }
}

INLINE void butterfly(vector *x, size_t h, vector x0, vector x1, vector x2, vector x3) {
  vector a = x0 + x1, b = x0 - x1, c = x2 + x3, d = x2 - x3;
  x[0] = a + c, x[h] = b + d, x[2 * h] = a - c, x[3 * h] = b - d;
}

// The fast Walsh-Hadamard transform of the rows times their signs, two levels at a time.
KERNEL void transform(vector *rows, size_t length, const real *signs) {
  size_t h = length < 4 ? 1 : 4;
  for (size_t i = 0; length < 4 && i < length; i++) rows[i] *= signs[i];
  for (vector *x = rows; x + 4 <= rows + length; x += 4, signs += 4)
    butterfly(x, 1, x[0] * signs[0], x[1] * signs[1], x[2] * signs[2], x[3] * signs[3]);
  for (; 4 * h <= length; h *= 4)
    for (vector *block = rows; block < rows + length; block += 4 * h)
      for (vector *x = block; x < block + h; x++) butterfly(x, h, x[0], x[h], x[2 * h], x[3 * h]);
  for (vector *x = rows; x + h < rows + length; x++) {
    vector difference = x[0] - x[h];
    x[0] += x[h], x[h] = difference;
  }
}

// For each kept row: twice the row that it takes of the piece at `start`, plus 1 for a minus sign.
static void find_picks(uint32_t *picks, const Sketch *sketch, uint64_t start, size_t length) {
  uint64_t block = start >> sketch->log_order;
  Draws draws;
  for (size_t k = 0; k < sketch->size; k++) {
    if (block > 0 && k % 64 == 0) draw(&draws, sketch, block, 2 + k / 64, 1);
    uint32_t kept = sketch->kept[k], minus = (uint32_t)__builtin_parity(kept & (uint32_t)start);
    if (block > 0) minus ^= bit_of(&draws, 0, k);
    picks[k] = 2 * (kept & (uint32_t)(length - 1)) + minus;
  }
}

INLINE void add_picks(size_t cols, Sums sums, const uint32_t *picks, size_t size, const vector *piece) {
  for (uint32_t k = 0; k < size; k++) add_to_slot(cols, sums, 2 * k + picks[k] % 2, piece[picks[k] / 2]);
}

// H is a Kronecker product, so each short piece of rows is transformed alone, and each kept row
// takes one row of the result.
static void hadamard_sketch(const Sketch *sketch, Tile X, uint64_t top, Sums sums,
                            Scratch *scratch) {
  size_t length = least((size_t)1 << least(sketch->log_order, 31), SEGMENT);
  vector *piece = borrow(scratch, FOR_STEP, length, sizeof(vector));
  uint32_t *picks = borrow(scratch, FOR_WEIGHTS, sketch->size, sizeof(uint32_t));
  Draws signs;
  draw(&signs, sketch, top / 64, 0, X.rows / 64 + 2);
  for (uint64_t start = top / length * length; start < top + X.rows; start += length) {
    uint64_t from = most(start, top), to = least(start + length, top + X.rows);
    find_picks(picks, sketch, start, length);
    real factors[SEGMENT];
    if (to - from < length) memset(factors, 0, sizeof factors);
    for (uint64_t i = from; i < to; i++)
      factors[i - start] = 1 - 2 * (int)bit_of(&signs, i / 64 - top / 64, i);
    for (size_t j = 0; j < X.cols; j += LANES) {
      if (to - from < length) memset(piece, 0, length * sizeof(vector));
      Tile group = columns_of(X, j, least(LANES, X.cols - j));
      gather_rows(piece + (from - start), rows_of(group, from - top, to - from));
      transform(piece, length, factors);
      size_t cols = added_columns(X, j, sums);
      if (cols == LANES) add_picks(LANES, sums_from(sums, j, 0), picks, sketch->size, piece);
      else add_picks(cols, sums_from(sums, j, 0), picks, sketch->size, piece);
    }
  }
}
