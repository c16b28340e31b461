// Where the recursions of the triangular solve and of Cholesky end. Both work on a copy of a strip
// of rows, whose column fits in registers: all real parts, and then all imaginary ones.
#pragma once
#include "entries.h"

enum { STRIP_VECTORS = 8, STRIP = STRIP_VECTORS * LANES, HALF_STRIP = STRIP_VECTORS / 2 };

// Copies rows `from` on of a column. All other rows of the strip are zero.
static void load_column(real *column, const Matrix *X, size_t from, size_t j) {
  UNROLLED for (int v = 0; v < STRIP_VECTORS; v++) store(column + v * LANES, splat(0));
  ptrdiff_t down = in_reals(X->down), imaginary = in_reals(X->imaginary);
  for (size_t part = 0; part < parts_of(X); part++) {
    real *to = column + part * STRIP / 2;
    const real *at = real_at(X, 0, j) + (ptrdiff_t)part * imaginary;
    size_t i = from;
    for (; i % LANES && i < X->rows; i++) to[i] = at[(ptrdiff_t)i * down];
    gather(to + i, at + (ptrdiff_t)i * down, down, X->rows - i);
  }
}

static void store_column(const Matrix *X, size_t from, size_t j, const real *column) {
  for (size_t part = 0; part < parts_of(X); part++)
    scatter(real_at(X, from, j) + (ptrdiff_t)part * in_reals(X->imaginary), in_reals(X->down),
            column + part * STRIP / 2 + from, X->rows - from);
}

// Takes from column j the earlier ones, weighted by column j of U. Only `vectors` of it are in use.
INLINE void eliminate_in(const int vectors, const bool complex, real *strip, const Matrix *U, size_t j) {
  vector x[STRIP_VECTORS];
  real *column = strip + j * STRIP, sign = U->conjugate ? -1 : 1;
  const real *weight = real_at(U, 0, j);
  ptrdiff_t down = in_reals(U->down), imaginary = in_reals(U->imaginary);
  UNROLLED for (int v = 0; v < vectors; v++) x[v] = load(column + v * LANES);
  for (const real *known = strip; known < column; known += STRIP, weight += down) {
    vector re = splat(*weight);
    UNROLLED for (int v = 0; v < vectors; v++) x[v] = less_product(x[v], load(known + v * LANES), re);
    if (!complex) continue;
    vector im = splat(sign * weight[imaginary]);
    UNROLLED for (int v = 0; v < HALF_STRIP; v++) {
      x[v] = add_product(x[v], load(known + (HALF_STRIP + v) * LANES), im);
      x[HALF_STRIP + v] = less_product(x[HALF_STRIP + v], load(known + v * LANES), im);
    }
  }
  UNROLLED for (int v = 0; v < vectors; v++) store(column + v * LANES, x[v]);
}

static void eliminate(real *strip, size_t rows, const Matrix *U, size_t j) {
  if (U->imaginary) eliminate_in(STRIP_VECTORS, true, strip, U, j);
  else if (rows > STRIP / 2) eliminate_in(STRIP_VECTORS, false, strip, U, j);
  else eliminate_in(HALF_STRIP, false, strip, U, j);
}

static void divide_column(real *column, Span rows, bool complex, Number d) {
  Division by = division_by(d);
  for (size_t i = rows.from - rows.from % LANES; i < rows.to; i += LANES) {
    vector re = load(column + i);
    if (complex) {
      vector im = load(column + STRIP / 2 + i);
      store(column + STRIP / 2 + i, (re * by.turn.im + im * by.turn.re) / by.divisor);
      re = re * by.turn.re - im * by.turn.im;
    }
    store(column + i, re / by.divisor);
  }
}

static void solve_leaf(const Matrix *X, const Matrix *U, bool unit_diagonal, void *workspace) {
  real *strip = workspace;
  size_t height = STRIP / parts_of(X);
  for (size_t i = 0; i < X->rows; i += height) {
    Matrix band = rows_of(*X, i, least(i + height, X->rows));
    for (size_t j = 0; j < X->cols; j++) load_column(strip + j * STRIP, &band, 0, j);
    for (size_t j = 0; j < X->cols; j++) {
      eliminate(strip, band.rows, U, j);
      if (unit_diagonal) continue;
      divide_column(strip + j * STRIP, (Span){0, band.rows}, X->imaginary, number_at(U, j, j));
    }
    for (size_t j = 0; j < X->cols; j++) store_column(&band, 0, j, strip + j * STRIP);
  }
}

// L = A·L⁻ᴴ is a triangular solve whose triangle is its own result, one column ahead of its use.
static size_t cholesky_leaf(const Matrix *A, void *workspace) {
  real *strip = workspace;
  size_t n = A->cols;
  ptrdiff_t imaginary = A->imaginary ? STRIP / 2 * sizeof(real) : 0;
  Matrix U = adjoint((Matrix){workspace, n, n, sizeof(real), STRIP * sizeof(real), imaginary, false});
  for (size_t j = 0; j < n; j++) load_column(strip + j * STRIP, A, j, j);
  size_t accepted = 0;
  for (size_t j = 0; j < n; j++, accepted++) {
    real *column = strip + j * STRIP;
    eliminate(strip, n, &U, j);
    if (!(column[j] > 0 && column[j] < __builtin_inf())) break;
    real root = BY_PRECISION(__builtin_sqrt, __builtin_sqrtf)(column[j]);
    divide_column(column, (Span){j, n}, imaginary, (Number){root, 0});
    *real_at(A, j, j) = root;
    if (imaginary) real_at(A, j, j)[in_reals(A->imaginary)] = 0;
  }
  for (size_t j = 0; j < accepted; j++) store_column(A, j + 1, j, strip + j * STRIP);
  return accepted;
}
