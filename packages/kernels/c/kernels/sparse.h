// Products with sparse matrices, one column and one segment of rows at a time.
#pragma once
#include "tile.h"

enum { SLICE_VECTORS = SLICE / LANES, MOST_SUMMED = REGISTERS < 16 ? 4 : 8 };
enum { SUMMED = SLICE_VECTORS < MOST_SUMMED ? SLICE_VECTORS : MOST_SUMMED };

typedef real __attribute__((vector_size(GROUP * sizeof(real)), aligned(sizeof(real)), may_alias))
Quad;

INLINE void prefetch_slice(const real *at) {
  UNROLLED for (int i = 0; i < SLICE; i += CACHE_LINE / sizeof(real)) prefetch(at + i);
}

// SUMMED vectors of a slice's rows, from row `top` of it on. x and y start at that row.
INLINE void multiply_diagonals(bool subtracts, const Diagonal *diagonal, size_t count,
                               const real *values, int top, const real *x, real *y, size_t height) {
  const uint32_t all = UINT32_MAX >> (SLICE - SUMMED * LANES);
  vector sum[SUMMED];
  UNROLLED for (int v = 0; v < SUMMED; v++) sum[v] = splat(0);
  NOT_UNROLLED for (size_t d = 0; d < count; d++, diagonal++, values += STRAND(sizeof(real))) {
    const real *shifted = x + diagonal->distance;
    uint32_t rows = diagonal->rows >> top & all;
    if (top == 0) prefetch_slice(values + 4 * SLICE);
    if (top == 0 && d + 1 == count) prefetch_slice(shifted);  // The others follow in its wake.
    if (rows == all) {
      UNROLLED for (int v = 0; v < SUMMED; v++)
        sum[v] = add_product(sum[v], load(values + v * LANES), load(shifted + v * LANES));
    } else {
      UNROLLED for (int v = 0; v < SUMMED; v++) {
        vector present = load_only(rows >> v * LANES & ALL_LANES, shifted + v * LANES);
        sum[v] = add_product(sum[v], load(values + v * LANES), present);
      }
    }
  }
  if (height >= SUMMED * LANES) {
    UNROLLED for (int v = 0; v < SUMMED; v++)
      store(y + v * LANES, subtracts ? load(y + v * LANES) - sum[v] : sum[v]);
    return;
  }
  real rest[SUMMED * LANES];
  UNROLLED for (int v = 0; v < SUMMED; v++) store(rest + v * LANES, sum[v]);
  NOT_UNROLLED for (size_t i = 0; i < height; i++) y[i] = subtracts ? y[i] - rest[i] : rest[i];
}

// The same without masks, which are slow where the processor has none. A gap's zero adds nothing
// unless it meets an entry of x that is not finite. This then returns false, with y as it was.
INLINE bool multiply_unmasked(bool subtracts, const Diagonal *diagonals, size_t count,
                              const real *values, const real *x, real *y) {
  vector sum[SUMMED], all = splat(0);
  UNROLLED for (int v = 0; v < SUMMED; v++) sum[v] = splat(0);
  NOT_UNROLLED for (const Diagonal *d = diagonals; d < diagonals + count; d++, values += STRAND(sizeof(real))) {
    const real *shifted = x + d->distance;
    UNROLLED for (int v = 0; v < SUMMED; v++)
      sum[v] = add_product(sum[v], load(values + v * LANES), load(shifted + v * LANES));
  }
  UNROLLED for (int v = 0; v < SUMMED; v++) all = v == 0 ? sum[v] : all + sum[v];
  if (has_nan(all)) return false;
  UNROLLED for (int v = 0; v < SUMMED; v++)
    store(y + v * LANES, subtracts ? load(y + v * LANES) - sum[v] : sum[v]);
  return true;
}

KERNEL void multiply_masked(bool subtracts, const Diagonal *diagonals, size_t count,
                            const real *values, int top, const real *x, real *y, size_t height) {
  multiply_diagonals(subtracts, diagonals, count, values, top, x, y, height);
}

// x and y start at the slice's first row.
INLINE void multiply_slice(bool subtracts, bool inside, const Diagonal *diagonals, size_t count,
                           const real *values, const real *x, real *y, size_t height) {
  NOT_UNROLLED for (size_t k = 0; k < SLICE; k += SUMMED * LANES) {
    const real *first = values + place_in_slice(STRAND(sizeof(real)), count, 0, k);
#ifdef HAS_MASKS
    (void)inside;
    if (k < height)
      multiply_diagonals(subtracts, diagonals, count, first, k, x + k, y + k, height - k);
#else
    if (inside && multiply_unmasked(subtracts, diagonals, count, first, x + k, y + k)) continue;
    if (k < height)
      multiply_masked(subtracts, diagonals, count, first, k, x + k, y + k, height - k);
#endif
  }
}

INLINE size_t column_at(bool near, const void *columns, size_t k) {
  return near ? ((const uint16_t *)columns)[k] : ((const uint32_t *)columns)[k];
}

#define GATHER(near, x, columns)                                            \
  (Quad){(x)[column_at(near, columns, 0)], (x)[column_at(near, columns, 1)], \
         (x)[column_at(near, columns, 2)], (x)[column_at(near, columns, 3)]}

// y ← y + sign·(the groups' rows)·x. The imaginary parts lie a stride after the real ones.
INLINE void multiply_groups(bool near, size_t planes, const Segment *segment, real sign, Tile y,
                            Tile x) {
  const Group *group = groups_of(segment), *end = group + segment->groups;
  const char *columns = (const char *)end;
  const Quad *values = (const Quad *)((const real *)segment->values + segment->all_diagonals * SLICE);
  const real *x_re = x.at + segment->first_column, *x_im = x_re + x.stride;
  for (; group < end; group++) {
    Quad re = {0}, im = {0};
    NOT_UNROLLED for (const Quad *past = values + planes * group->width; values < past;) {
      prefetch(values), prefetch(columns);
      Quad b = GATHER(near, x_re, columns);
      re += values[0] * b;
      if (planes == 2) {
        Quad c = GATHER(near, x_im, columns);
        re -= values[1] * c;
        im += values[0] * c + values[1] * b;
      }
      values += planes, columns += GROUP * (near ? 2 : 4);
    }
    re *= sign, im *= sign;
    UNROLLED for (int l = 0; l < GROUP; l++) {
      y.at[group->rows[l]] += re[l];
      if (planes == 2) *entry(y, group->rows[l], 1) += im[l];
    }
  }
}

// x and y start at the segment's first row.
INLINE void multiply_slices(bool subtracts, const Segment *segment, const real *x, real *y, size_t rows) {
  const Diagonal *diagonals = (const Diagonal *)segment->pattern;
  const real *values = (const real *)segment->values;
  for (size_t i = 0; i < rows; i += SLICE) {
    size_t count = segment->diagonals[i / SLICE];
    prefetch_slice(y + i);
    prefetch(diagonals);
    prefetch_far((const char *)values + 16384);  // For its page's sake.
    bool inside = segment->inside >> i / SLICE & 1;
    multiply_slice(subtracts, inside, diagonals, count, values, x + i, y + i, rows - i);
    diagonals += count, values += count * SLICE;
  }
}

KERNEL void set_by_slices(const Segment *segment, const real *x, real *y, size_t rows) {
  multiply_slices(false, segment, x, y, rows);
}

KERNEL void subtract_by_slices(const Segment *segment, const real *x, real *y, size_t rows) {
  multiply_slices(true, segment, x, y, rows);
}

// The segment that starts at row `top` of y ← A·x, or of y ← y − A·x. x and y have all their rows.
KERNEL void multiply_segment(const Sparse *A, bool subtracts, Tile y, Tile x, size_t top) {
  const Segment *segment = &A->segments[top / SEGMENT];
  y = rows_of(y, top, least(SEGMENT, A->rows - top));
  if (segment->all_diagonals > 0)
    (subtracts ? subtract_by_slices : set_by_slices)(segment, x.at + top, y.at, y.rows);
  else if (!subtracts) clear(y);
  real sign = subtracts ? -1 : 1;
  if (A->planes == 2) multiply_groups(segment->near, 2, segment, sign, y, x);
  else if (segment->near) multiply_groups(true, 1, segment, sign, y, x);
  else multiply_groups(false, 1, segment, sign, y, x);
}

INLINE void scatter_groups(bool near, size_t planes, const Segment *segment, Tile y, Tile x) {
  const Group *group = groups_of(segment), *end = group + segment->groups;
  const char *columns = (const char *)end;
  const Quad *values = (const Quad *)((const real *)segment->values + segment->all_diagonals * SLICE);
  real *y_re = y.at + segment->first_column, *y_im = y_re + y.stride;
  for (; group < end; group++) {
    Quad b = GATHER(true, x.at, group->rows), c = b;
    if (planes == 2) c = GATHER(true, x.at + x.stride, group->rows);
    NOT_UNROLLED for (const Quad *past = values + planes * group->width; values < past;) {
      Quad re = values[0] * b, im = re;
      if (planes == 2) re += values[1] * c, im = values[0] * c - values[1] * b;
      UNROLLED for (size_t l = 0; l < GROUP; l++) {
        y_re[column_at(near, columns, l)] += re[l];
        if (planes == 2) y_im[column_at(near, columns, l)] += im[l];
      }
      values += planes, columns += GROUP * (near ? 2 : 4);
    }
  }
}

// y ← y + Aᴴ·x, for the segment of A and of x that starts at row `top`.
KERNEL void scatter_segment(const Sparse *A, Tile y, Tile x, size_t top) {
  const Segment *segment = &A->segments[top / SEGMENT];
  const Diagonal *diagonal = (const Diagonal *)segment->pattern;
  const real *values = (const real *)segment->values;
  x = rows_of(x, top, least(SEGMENT, A->rows - top));
  for (size_t i = 0; i < x.rows; i += SLICE) {
    size_t count = segment->diagonals[i / SLICE];
    for (size_t d = 0; d < count; d++, diagonal++) {
      real *shifted = y.at + top + i + diagonal->distance;
      NOT_UNROLLED for (int k = 0; k < SLICE; k += LANES) {
        Lanes lanes = diagonal->rows >> k & ALL_LANES;
        vector before = load_only(lanes, shifted + k), factors = load_only(lanes, x.at + i + k);
        vector entries = load(values + place_in_slice(STRAND(sizeof(real)), count, d, (size_t)k));
        store_only(lanes, shifted + k, add_product(before, entries, factors));
      }
    }
    values += count * SLICE;
  }
  if (A->planes == 2) scatter_groups(segment->near, 2, segment, y, x);
  else if (segment->near) scatter_groups(true, 1, segment, y, x);
  else scatter_groups(false, 1, segment, y, x);
}
