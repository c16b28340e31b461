// LDLᴴ, or LDLᵀ, with blocks of order 1 and 2 in D and the threshold test of Duff and Reid. A column is
// brought up to date in the panel's `work`, so one that fails is unchanged.
#pragma once
#include "columns.h"

// Puts the current column c into a column of `work`. Pivots from `first` on are not yet applied to it.
static real *fetch(const Panel *panel, size_t first, size_t c, size_t into) {
  const Matrix *A = &panel->columns;
  bool complex = A->imaginary;
  size_t j = panel->done, parts = parts_of(A);
  real *x = real_at(&panel->work, 0, into), weights[2 * (MOST_PIVOT_BLOCK + 1)];
  for (size_t p = first; p < j; p++)
    set(complex, weights, p - first,
        conjugate_if(panel->hermitian, get(complex, real_at(&panel->work, c, p), 0)));
  for (size_t i = j; i < c; i++)
    set(complex, x, i, conjugate_if(panel->hermitian, get(complex, real_at(A, c, i), 0)));
  if (c > j) combine(x + j * parts, x + j * parts, part_of(*A, j, first, c - j, j - first), weights);
  combine(x + c * parts, real_at(A, c, c), part_of(*A, c, first, A->rows - c, j - first), weights);
  if (complex && panel->hermitian) x[2 * c + 1] = 0;
  return x;
}

// The largest entry of a fetched column outside rows a and b.
static real largest_besides(const Panel *panel, const real *x, size_t a, size_t b) {
  size_t parts = parts_of(&panel->columns), past = most(a, b) + 1;
  real largest = largest_of(x + past * parts, (panel->columns.rows - past) * parts);
  for (size_t i = panel->done; i + 1 < past; i++)
    if (i != a && i != b) largest = larger(size_of(get(parts == 2, x, i)), largest);
  return largest;
}

// Makes unknown c the j-th, in the lower triangle and in these columns of `work`. Column j is not kept.
static void move_to(const Panel *panel, size_t j, size_t c, Span fetched) {
  const Matrix *A = &panel->columns;
  bool complex = A->imaginary;
  panel->row_swaps[j] = (int32_t)c;
  if (c == j) return;
  for (size_t p = 0; p < j; p++) exchange(complex, real_at(A, j, p), real_at(A, c, p));
  for (size_t p = fetched.from; p < fetched.to; p++)
    exchange(complex, real_at(&panel->work, j, p), real_at(&panel->work, c, p));
  const real *column = real_at(A, 0, j);
  for (size_t i = j + 1; i < c; i++)
    set(complex, real_at(A, c, i), 0, conjugate_if(panel->hermitian, get(complex, column, i)));
  set(complex, real_at(A, c, c), 0, get(complex, column, j));
  __builtin_memcpy(real_at(A, c + 1, c), real_at(A, c + 1, j), (A->rows - c - 1) * (size_t)A->down);
}

// L = work·D⁻¹ in the next columns, from the inverse of their block by rows.
static bool take_block(Panel *panel, size_t order, Number inverse[2][2]) {
  const Matrix *A = &panel->columns;
  bool complex = A->imaginary;
  size_t j = panel->done, next = panel->done += order;
  for (size_t c = 0; c < order; c++) {
    real weights[4];
    for (size_t p = 0; p < order; p++) set(complex, weights, p, negated(inverse[p][c]));
    combine(real_at(A, next, j + c), NULL, part_of(panel->work, next, j, A->rows - next, order), weights);
    set(complex, panel->inverse, 2 * (j + c), inverse[c][c]);
    set(complex, panel->inverse, 2 * (j + c) + 1, inverse[c][1 - c]);
  }
  if (order == 2) set(complex, real_at(A, j + 1, j), 0, (Number){0, 0});
  return true;
}

// Column c has been fetched into the next column of `work`.
static bool try_single(Panel *panel, size_t first, size_t c) {
  const Matrix *A = &panel->columns;
  size_t j = panel->done;
  real *x = real_at(&panel->work, 0, j), others = largest_besides(panel, x, c, c);
  Number pivot = get(A->imaginary, x, c);
  if (larger(others, size_of(pivot)) <= panel->negligible) {
    panel->nulls++, panel->zeros += others == 0 && size_of(pivot) == 0;
    __builtin_memset(real_at(&panel->work, j, j), 0, (A->rows - j) * (size_t)A->down);
    pivot = (Number){1, 0};
  } else if (!(size_of(pivot) >= (real)PIVOT_THRESHOLD * others)) return false;
  move_to(panel, j, c, (Span){first, j + 1});
  return take_block(panel, 1, (Number[2][2]){{reciprocal(A->imaginary, pivot)}});
}

static bool try_pair(Panel *panel, size_t first, size_t c, size_t partner) {
  bool complex = panel->columns.imaginary;
  size_t j = panel->done;
  const real *x = real_at(&panel->work, 0, j), *y = fetch(panel, first, partner, j + 1);
  Number a = get(complex, x, c), below = get(complex, x, partner), d = get(complex, y, partner);
  Number above = conjugate_if(panel->hermitian, below), cross = times(complex, above, below);
  Number determinant = plus(times(complex, a, d), negated(cross));
  real size = size_of(determinant), b = size_of(below), limit = size / (real)PIVOT_THRESHOLD;
  real in_x = largest_besides(panel, x, c, partner), in_y = largest_besides(panel, y, c, partner);
  if (!(2 * size >= size_of(cross) && 4 * size > panel->negligible * larger(b, size_of(d)))) return false;
  if (!(size_of(d) * in_x + b * in_y <= limit && b * in_x + size_of(a) * in_y <= limit)) return false;
  move_to(panel, j, c, (Span){first, j + 2});
  move_to(panel, j + 1, partner == j ? c : partner, (Span){first, j + 2});
  Number by = reciprocal(complex, determinant);
  return take_block(panel, 2,
                    (Number[2][2]){{times(complex, d, by), times(complex, negated(above), by)},
                                   {times(complex, negated(below), by), times(complex, a, by)}});
}

static bool try_column(Panel *panel, size_t first, size_t c) {
  const real *x = fetch(panel, first, c, panel->done);
  if (try_single(panel, first, c)) return true;
  size_t partner =
      place_of_largest(panel->columns.imaginary, x, (Span){panel->done, panel->columns.cols}, c);
  return partner != c && try_pair(panel, first, c, partner);
}

static void pivot_symmetric(Panel *panel, size_t count) {
  size_t first = panel->done, cols = panel->columns.cols;
  for (; panel->done < first + count && panel->done + panel->failures < cols; panel->cursor++) {
    if (panel->cursor >= cols || panel->cursor < panel->done) panel->cursor = panel->done;
    panel->failures = try_column(panel, first, panel->cursor) ? 0 : panel->failures + 1;
  }
}
