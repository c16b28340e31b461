// Householder QR of one leaf, by recursion on the columns, so that nearly all the work falls to the
// register blocks: Elmroth and Gustavson, "Applying recursion to serial and parallel QR
// factorization leads to better performance", 2000.
//
// The reflectors I − τvvᴴ multiply to I − V·U⁻¹·Vᴴ, where U is VᴴV above its diagonal and 1/τ on
// it. Every τ is real, so the real form of U is a real triangle. Columns are counted as real ones.
#pragma once
#include "norm.h"
#include "update.h"

typedef struct {
  size_t planes;
  // Its finished columns hold V, with zeros above the diagonal.
  Tile A;
  Tile R;
  // In real form. The diagonal holds τ.
  Tile U;
  // Reflector j takes its column to sign·‖x‖·e₁.
  real *signs;
  Scratch *scratch;
} Leaf;

// Columns from about the row where column `diagonal` meets the diagonal: the vectors stay aligned.
static Tile lower_part(const Leaf *leaf, size_t diagonal, size_t first, size_t count) {
  size_t top = diagonal / leaf->planes / LANES * LANES;
  return rows_of(columns_of(leaf->A, first, count), top, leaf->A.rows - top);
}

// Writes re + i·im in real form, with its corner at (i, j).
static void put_entry(size_t planes, Tile M, size_t i, size_t j, double re, double im) {
  *entry(M, i, j) = (real)re;
  if (planes == 1) return;
  *entry(M, i, j + 1) = (real)im;
  *entry(M, i + 1, j) = (real)-im;
  *entry(M, i + 1, j + 1) = (real)re;
}

// P ← XᴴY in real form.
static void adjoint_product(const Leaf *leaf, Tile P, Tile X, Tile Y) {
  size_t planes = leaf->planes, count = X.cols * Y.cols;
  Sums sums = {borrow(leaf->scratch, FOR_SUMS, count, sizeof(double)), X.cols};
  memset(sums.at, 0, count * sizeof(double));
  inner(X, Y, false, sums);
  for (size_t j = 0; j < Y.cols; j += planes) {
    for (size_t i = 0; i < X.cols; i += planes) {
      const double *s = sums_from(sums, i, j).at, *next = s + sums.stride;
      if (planes == 1) put_entry(1, P, i, j, s[0], 0);
      else put_entry(2, P, i, j, s[0] + next[1], next[0] - s[1]);
    }
  }
}

// Applies the reflectors in `count` columns from `first` on to the `cols` columns after them.
static void reflect(const Leaf *leaf, size_t first, size_t count, size_t cols) {
  Tile V = lower_part(leaf, first, first, count), Y = lower_part(leaf, first, first + count, cols);
  real *room = borrow(leaf->scratch, FOR_WEIGHTS, 2 * count * cols, sizeof(real));
  Tile Z = {room, cols, cols, count}, W = {room + count * cols, count, count, cols};
  adjoint_product(leaf, Z, Y, V);
  solve_right(Z, 1, rows_of(columns_of(leaf->U, first, count), first, count), leaf->scratch);
  for (size_t j = 0; j < cols; j++)
    for (size_t k = 0; k < count; k++) *entry(W, k, j) = *entry(Z, j, k);  // W = U⁻ᴴVᴴY
  subtract_product(Y, V, W, leaf->scratch);
}

// Moves the first rows of some columns to R, and leaves zeros.
static void move_to_r(const Leaf *leaf, size_t rows, size_t first, size_t count) {
  Tile top = rows_of(columns_of(leaf->A, first, count), 0, rows);
  copy(rows_of(columns_of(leaf->R, first, count), 0, rows), top);
  clear(top);
}

static void make_reflector(const Leaf *leaf, size_t j) {
  size_t planes = leaf->planes, row = j / planes;
  move_to_r(leaf, row, j, planes);
  Tile x = lower_part(leaf, j, j, planes);
  double size = frobenius_norm(x);
  *entry(leaf->R, row, j) = (real)size;
  real limit = BY_PRECISION(0x1p600, 0x1p60f);
  if (size != 0 && (size < 1 / limit || size > limit)) {  // The reciprocal must be normal.
    scale(x, size < 1 ? limit : 1 / limit, 0);
    size = frobenius_norm(x);
  }

  // The leading entry is modulus·(re + i·im).
  real *leading = entry(leaf->A, row, j), imaginary = planes == 2 ? leading[x.stride] : 0;
  double larger = larger_part(*leading, imaginary);
  double re = larger == 0 ? 1 : *leading / larger, im = larger == 0 ? 0 : imaginary / larger;
  double ratio = __builtin_sqrt(re * re + im * im), modulus = larger * ratio;
  re /= ratio, im /= ratio;

  if (size != 0) scale(x, (real)(re / (modulus + size)), (real)(-im / (modulus + size)));
  put_entry(planes, leaf->U, j, j, size == 0 ? 2 : 1 + modulus / size, 0);
  *leading = 1;
  leaf->signs[j] = (real)-re;
  if (planes == 1) return;
  leading[x.stride] = 0;
  leaf->signs[j + 1] = (real)-im;
}

static void factor_columns(const Leaf *leaf, size_t first, size_t count) {
  if (count == leaf->planes) return make_reflector(leaf, first);
  size_t left = round_up(count / 2, count > 2 ? 2 : 1), middle = first + left, right = count - left;
  factor_columns(leaf, first, left);
  reflect(leaf, first, left, right);
  factor_columns(leaf, middle, right);
  adjoint_product(leaf, rows_of(columns_of(leaf->U, middle, right), first, left),
                  lower_part(leaf, middle, first, left), lower_part(leaf, middle, middle, right));
}

// V ← [S; 0] − V·U⁻¹·V₁ᴴ·S, where V₁ is the top of V and S the diagonal matrix of the signs.
static void form_q(const Leaf *leaf, Tile V) {
  size_t planes = leaf->planes, n = V.cols;
  Tile both = borrow_tile(leaf->scratch, FOR_WEIGHTS, n, 2 * n);
  Tile W = columns_of(both, 0, n), B = columns_of(both, n, n);
  clear(both);
  for (size_t j = 0; j < n; j += planes) {
    put_entry(planes, W, j, j, -1, 0);
    double c = leaf->signs[j], s = planes == 2 ? leaf->signs[j + 1] : 0;
    for (size_t k = 0; k <= j; k += planes) {
      double re = *entry(V, j / planes, k), im = planes == 2 ? *entry(V, j / planes, k + 1) : 0;
      put_entry(planes, B, k, j, re * c + im * s, re * s - im * c);  // B = V₁ᴴS
    }
  }
  solve_right(W, 1, leaf->U, leaf->scratch);
  multiply_negated(W, B, leaf->scratch);  // W = U⁻¹B
  multiply_negated(V, W, leaf->scratch);
  for (size_t j = 0; j < n; j++) *entry(V, j / planes, j) += leaf->signs[j];
}

// Row i of R gives its sign to column i of Q, which leaves a real diagonal that is not negative.
static void remove_signs(const Leaf *leaf) {
  size_t planes = leaf->planes;
  for (size_t j = planes; j < leaf->R.cols; j += planes) {
    for (size_t i = 0; i < least(j / planes, leaf->R.rows); i++) {
      const real *sign = leaf->signs + i * planes;
      if (planes == 1) *entry(leaf->R, i, j) *= sign[0];
      else scale(rows_of(columns_of(leaf->R, j, 2), i, 1), sign[0], -sign[1]);
    }
  }
}

// Overwrites A with its thin Q, and fills R. If A is wide, its surplus columns become zero.
static void factor_leaf(Tile A, size_t planes, Tile R, Scratch *scratch) {
  size_t n = R.rows * planes;
  if (n == 0) return;
  Tile room = borrow_tile(scratch, FOR_STEP, n, n + 1);
  Leaf leaf = {planes, A, R, columns_of(room, 0, n), entry(room, 0, n), scratch};
  clear(R);
  factor_columns(&leaf, 0, n);
  if (n < A.cols) {
    reflect(&leaf, 0, n, A.cols - n);
    move_to_r(&leaf, R.rows, n, A.cols - n);
  }
  form_q(&leaf, columns_of(A, 0, n));
  remove_signs(&leaf);
}
