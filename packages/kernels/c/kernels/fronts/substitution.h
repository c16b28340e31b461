// Triangular solves with one vector, a few columns of the triangle at a time.
#pragma once
#include "columns.h"

enum { SOLVED_TOGETHER = 4 };

INLINE Number entry(const bool complex, const Matrix *A, size_t i, size_t j) {
  return conjugate_if(complex && A->conjugate, get(complex, real_at(A, i, j), 0));
}

// Sets x[i] to what is left of it after the known x in `known`, by row i of T.
INLINE void solve_row(const bool complex, Matrix T, bool unit_diagonal, real *x, size_t i, Span known) {
  Number sum = get(complex, x, i);
  for (size_t j = known.from; j < known.to; j++)
    sum = plus(sum, negated(times(complex, entry(complex, &T, i, j), get(complex, x, j))));
  set(complex, x, i,
      unit_diagonal ? sum : times(complex, sum, reciprocal(complex, entry(complex, &T, i, i))));
}

INLINE void forward_in(const bool complex, const Matrix *L, bool unit_diagonal, real *x) {
  for (size_t from = 0, to; from < L->cols; from = to) {
    to = least(from + SOLVED_TOGETHER, L->cols);
    for (size_t i = from; i < to; i++) solve_row(complex, *L, unit_diagonal, x, i, (Span){from, i});
    real *rest = x + to * (1 + complex);
    combine(rest, rest, part_of(*L, to, from, L->rows - to, to - from), x + from * (1 + complex));
  }
}

KERNEL void forward(const Matrix *L, bool unit_diagonal, void *x) {
  if (L->imaginary) forward_in(true, L, unit_diagonal, x);
  else forward_in(false, L, unit_diagonal, x);
}

INLINE void backward_in(const bool complex, const Matrix *U, const Matrix *beside, real *x) {
  combine(x, x, *beside, x + U->cols * (1 + complex));
  for (size_t to = U->cols, from; to > 0; to = from) {
    from = to - least(to, SOLVED_TOGETHER);
    for (size_t i = to; i-- > from;) solve_row(complex, *U, false, x, i, (Span){i + 1, to});
    combine(x, x, part_of(*U, 0, from, from, to - from), x + from * (1 + complex));
  }
}

static void backward(const Matrix *U, const Matrix *beside, void *x) {
  if (U->imaginary) backward_in(true, U, beside, x);
  else backward_in(false, U, beside, x);
}

// Takes from x in these columns their inner products with x below them.
INLINE void subtract_inner_products(const bool complex, const Matrix *L, Span cols, real *x) {
  const real *columns[SOLVED_TOGETHER];
  vector alike[SOLVED_TOGETHER], crossed[SOLVED_TOGETHER];
  UNROLLED for (size_t c = 0; c < SOLVED_TOGETHER; c++)
    columns[c] = real_at(L, 0, least(cols.from + c, cols.to - 1)), alike[c] = crossed[c] = splat(0);
  for (size_t at = cols.to * (1 + complex), reals = L->rows * (1 + complex); at < reals; at += LANES) {
    bool whole = at + LANES <= reals;
    vector known = whole ? load(x + at) : load_only(first_lanes(reals - at), x + at);
    UNROLLED for (size_t c = 0; c < SOLVED_TOGETHER; c++) {
      vector column = whole ? load(columns[c] + at) : load_only(first_lanes(reals - at), columns[c] + at);
      alike[c] = add_product(alike[c], column, known);
      if (complex) crossed[c] = add_product(crossed[c], column, swap_pairs(known));
    }
  }
  real sign = L->conjugate ? -1 : 1;
  UNROLLED for (size_t c = 0; c < SOLVED_TOGETHER; c++) {
    if (cols.from + c >= cols.to) break;
    real *unknown = x + (cols.from + c) * (1 + complex);
    unknown[0] -= total(complex ? alike[c] * alternating(1, -sign) : alike[c]);
    if (complex) unknown[1] -= total(crossed[c] * alternating(1, sign));
  }
}

INLINE void backward_transposed_in(const bool complex, const Matrix *L, bool unit_diagonal, real *x) {
  for (size_t to = L->cols, from; to > 0; to = from) {
    from = to - least(to, SOLVED_TOGETHER);
    subtract_inner_products(complex, L, (Span){from, to}, x);
    for (size_t i = to; i-- > from;)
      solve_row(complex, transposed(*L), unit_diagonal, x, i, (Span){i + 1, to});
  }
}

static void backward_transposed(const Matrix *L, bool unit_diagonal, void *x) {
  if (L->imaginary) backward_transposed_in(true, L, unit_diagonal, x);
  else backward_transposed_in(false, L, unit_diagonal, x);
}

static void divide(const void *inverse, const Matrix *X) {
  bool complex = X->imaginary;
  for (size_t j = 0; j < X->cols; j++) {
    real *x = real_at(X, 0, j);
    for (size_t i = 0; i < X->rows; i++) {
      Number first = get(complex, x, i), beside = get(complex, inverse, 2 * i + 1);
      Number result = times(complex, get(complex, inverse, 2 * i), first);
      if (size_of(beside) == 0 || i + 1 == X->rows) {
        set(complex, x, i, result);
        continue;
      }
      Number second = get(complex, x, i + 1);
      set(complex, x, i++, plus(result, times(complex, beside, second)));
      result = times(complex, get(complex, inverse, 2 * i), second);
      set(complex, x, i, plus(result, times(complex, get(complex, inverse, 2 * i + 1), first)));
    }
  }
}
