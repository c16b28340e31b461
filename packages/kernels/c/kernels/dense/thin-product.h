// Products with a few vectors. They meet each entry of the matrix so seldom that no copy is repaid.
#pragma once
#include "entries.h"

enum { MOST_THIN_SIDE = 3, SIDE_BY_SIDE = 4, COMBINED_ROWS = 1024 };

INLINE bool suits_inner_products(const Product *P) {
  bool along_depth = is_contiguous(&P->A, P->A.across) && is_contiguous(&P->B, P->B.down);
  bool thin = least(P->C.rows, P->C.cols) <= MOST_THIN_SIDE && P->A.cols >= 2 * LANES;
  return along_depth && thin && P->entries == ALL_ENTRIES;
}

// The first few of these rows of A, times column j of B. Each sum has its own lanes.
INLINE void inner_products_at(const bool complex, const Product *P, Span rows, size_t j) {
  size_t length = P->A.cols * (complex ? 2 : 1), whole = length - length % LANES;
  const real *a[SIDE_BY_SIDE], *b = real_at(&P->B, 0, j);
  vector alike[SIDE_BY_SIDE], crossed[SIDE_BY_SIDE];
  UNROLLED for (int r = 0; r < SIDE_BY_SIDE; r++) {
    a[r] = real_at(&P->A, least(rows.from + r, rows.to - 1), 0);
    alike[r] = crossed[r] = splat(0);
  }
  for (size_t p = 0; p < whole; p += LANES)
    UNROLLED for (int r = 0; r < SIDE_BY_SIDE; r++) {
      alike[r] = add_product(alike[r], load(a[r] + p), load(b + p));
      if (complex) crossed[r] = add_product(crossed[r], load(a[r] + p), swap_pairs(load(b + p)));
    }
  Lanes rest = first_lanes(length - whole);
  vector last_b = load_only(rest, b + whole);
  real of_a = P->A.conjugate ? -1 : 1, of_b = P->B.conjugate ? -1 : 1, factor = (real)P->factor;
  UNROLLED for (int r = 0; r < SIDE_BY_SIDE; r++) {
    if (rows.from + r >= rows.to) break;
    vector last_a = load_only(rest, a[r] + whole), re = add_product(alike[r], last_a, last_b);
    real *c = real_at(&P->C, rows.from + r, j);
    c[0] = (P->adds ? c[0] : 0) + factor * total(complex ? re * alternating(1, -of_a * of_b) : re);
    if (!complex) continue;
    vector im = add_product(crossed[r], last_a, swap_pairs(last_b));
    c[1] = (P->adds ? c[1] : 0) + factor * total(im * alternating(of_b, of_a));
  }
}

static void multiply_by_inner_products(const Product *P, Span rows, Span cols) {
  for (size_t i = rows.from; i < rows.to; i += SIDE_BY_SIDE)
    for (size_t j = cols.from; j < cols.to; j++) {
      if (P->C.imaginary) inner_products_at(true, P, (Span){i, rows.to}, j);
      else inner_products_at(false, P, (Span){i, rows.to}, j);
    }
}

// Only for complex columns: tiles read real ones where they lie.
INLINE bool suits_combinations(const Product *P) {
  bool thin = P->C.cols <= MOST_THIN_SIDE + 1 && P->A.cols > 0 && P->entries == ALL_ENTRIES;
  return P->C.imaginary && thin && is_contiguous(&P->A, P->A.down);
}

// Columns of A, and the parts of their weights.
typedef struct {
  const real *a[SIDE_BY_SIDE];
  vector re[SIDE_BY_SIDE], im[SIDE_BY_SIDE], for_re, for_im;
  bool adds;
} Combination;

INLINE void combine_lanes(Lanes lanes, const Combination *terms, real *c, size_t at) {
  vector by_re = splat(0), by_im = splat(0), x = terms->adds ? load_only(lanes, c + at) : splat(0);
  UNROLLED for (int p = 0; p < SIDE_BY_SIDE; p++) {
    vector a = load_only(lanes, terms->a[p] + at);
    by_re = add_product(by_re, a, terms->re[p]), by_im = add_product(by_im, a, terms->im[p]);
  }
  x = add_product(add_product(x, by_re, terms->for_re), swap_pairs(by_im), terms->for_im);
  store_only(lanes, c + at, x);
}

// Adds a few columns of A from column `first` on to these rows of column j.
static void combine_columns(const Product *P, Span rows, size_t j, size_t first) {
  static const real zeros[2 * COMBINED_ROWS];
  real factor = (real)P->factor, of_a = P->A.conjugate ? -factor : factor;
  Combination terms;
  terms.for_re = alternating(factor, of_a), terms.for_im = alternating(-of_a, factor);
  terms.adds = P->adds || first > 0;
  UNROLLED for (int p = 0; p < SIDE_BY_SIDE; p++) {
    bool exists = first + p < P->A.cols;
    Number weight = exists ? number_at(&P->B, first + p, j) : (Number){0, 0};
    terms.a[p] = exists ? real_at(&P->A, rows.from, first + p) : zeros;
    terms.re[p] = splat(weight.re), terms.im[p] = splat(weight.im);
  }
  real *c = real_at(&P->C, rows.from, j);
  size_t at = 0, length = 2 * (rows.to - rows.from);
  for (; at + LANES <= length; at += LANES) combine_lanes(ALL_LANES, &terms, c, at);
  if (at < length) combine_lanes(first_lanes(length - at), &terms, c, at);
}

static void multiply_by_combinations(const Product *P, Span rows, Span cols) {
  for (size_t i = rows.from; i < rows.to; i += COMBINED_ROWS)
    for (size_t p = 0; p < P->A.cols; p += SIDE_BY_SIDE)
      for (size_t j = cols.from; j < cols.to; j++)
        combine_columns(P, (Span){i, least(i + COMBINED_ROWS, rows.to)}, j, p);
}
