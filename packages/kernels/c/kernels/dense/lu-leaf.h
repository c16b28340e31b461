// Where the recursion of LU ends: a tall panel of a few columns, each brought up to date in its turn.
#pragma once
#include "entries.h"

INLINE void swap_entries(real *x, real *y) {
  real kept = *x;
  *x = *y, *y = kept;
}

static void swap_rows(const Matrix *A, const int32_t *pivots, Span steps) {
  enum { TOGETHER = 4 };
  ptrdiff_t down = in_reals(A->down), across = in_reals(A->across), imaginary = in_reals(A->imaginary);
  for (size_t j = 0; j < A->cols; j += TOGETHER) {
    real *first = real_at(A, 0, j);
    ptrdiff_t cols = (ptrdiff_t)least(TOGETHER, A->cols - j);
    for (size_t i = steps.from; i < steps.to; i++) {
      real *x = first + (ptrdiff_t)i * down, *y = first + pivots[i] * down;
      if (x == y) continue;
      for (ptrdiff_t l = 0; l < cols; l++, x += across, y += across) {
        swap_entries(x, y);
        if (imaginary) swap_entries(x + imaginary, y + imaginary);
      }
    }
  }
}

INLINE bool is_contiguous_real(const Matrix *A) { return !A->imaginary && A->down == sizeof(real); }

// Takes from these rows of column j the first `count` columns, weighted by the top of column j.
static void subtract_columns(const Matrix *A, Span rows, size_t j, size_t count) {
  ptrdiff_t down = in_reals(A->down), across = in_reals(A->across), imaginary = in_reals(A->imaginary);
  const real *first = (const real *)A->at;
  real *column = real_at(A, 0, j);
  size_t i = rows.from;
  for (; is_contiguous_real(A) && i + LANES <= rows.to; i += LANES) {
    vector x = load(column + i);
    for (ptrdiff_t p = 0; p < (ptrdiff_t)count; p++)
      x = less_product(x, load(first + p * across + i), splat(column[p]));
    store(column + i, x);
  }
  for (; i < rows.to; i++) {
    const real *l = first + (ptrdiff_t)i * down, *u = column;
    real *x = column + (ptrdiff_t)i * down, re = *x, im = x[imaginary];
    for (size_t p = 0; p < count; p++, l += across, u += down) {
      re -= *l * *u;
      if (!imaginary) continue;
      re += l[imaginary] * u[imaginary];
      im -= *l * u[imaginary] + l[imaginary] * *u;
    }
    x[imaginary] = im, *x = re;  // In this order, because a real entry is both.
  }
}

// The first of these rows whose entry of column j has the largest |re| + |im|.
static size_t largest_in(const Matrix *A, Span rows, size_t j) {
  size_t best = rows.from;
  real largest = 0;
  ptrdiff_t down = in_reals(A->down), imaginary = in_reals(A->imaginary);
  const real *x = real_at(A, rows.from, j);
  for (size_t i = rows.from; i < rows.to; i++, x += down) {
    real size = imaginary ? magnitude(*x) + magnitude(x[imaginary]) : magnitude(*x);
    if (__builtin_expect_with_probability(size > largest, true, 0.001)) largest = size, best = i;
  }
  return best;
}

static void divide_below(const Matrix *A, size_t j, Number pivot) {
  Division by = division_by(pivot);
  ptrdiff_t down = in_reals(A->down), imaginary = in_reals(A->imaginary);
  real *x = real_at(A, j + 1, j);
  size_t left = A->rows - j - 1;
  for (; is_contiguous_real(A) && left >= LANES; left -= LANES, x += LANES)
    store(x, load(x) / by.divisor);
  for (; left > 0; left--, x += down) {
    real re = *x;
    if (imaginary) {
      real im = x[imaginary];
      x[imaginary] = (re * by.turn.im + im * by.turn.re) / by.divisor;
      re = re * by.turn.re - im * by.turn.im;
    }
    *x = re / by.divisor;
  }
}

static size_t lu_leaf(const Matrix *A, size_t candidates, size_t first, int32_t *pivots) {
  size_t accepted = A->cols;
  for (size_t j = 0; j < A->cols; j++) {
    for (size_t i = 1; i < j; i++) subtract_columns(A, (Span){i, i + 1}, j, i);
    if (j > 0) subtract_columns(A, (Span){j, A->rows}, j, j);
    pivots[j] = (int32_t)largest_in(A, (Span){j, candidates}, j);
    swap_rows(A, pivots, (Span){j, j + 1});
    pivots[j] += (int32_t)first;
    Number pivot = number_at(A, j, j);
    if (pivot.re != 0 || pivot.im != 0) divide_below(A, j, pivot);
    else accepted = least(accepted, j);
  }
  return accepted;
}
