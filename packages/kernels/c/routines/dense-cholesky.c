// Cholesky by halves: the first half is a partial factorization, and the second that of its Schur
// complement.
#include "../dense.h"

static size_t factor_square(const Dense *dense, Matrix A) {
  size_t n = A.cols, leaf = least(dense->kernels->strip_height / parts_of(&A), SOLVE_LEAF);
  if (n <= leaf) return dense->kernels->cholesky_leaf(&A, dense->workspace);
  size_t half = first_half(n, leaf), accepted = factor_cholesky(dense, A, half);
  if (accepted < half) return accepted;
  return half + factor_square(dense, part_of(A, half, half, n - half, n - half));
}

size_t factor_cholesky(const Dense *dense, Matrix A, size_t count) {
  A.conjugate = false;  // The factor of the conjugate is the conjugate of the factor.
  Matrix L11 = part_of(A, 0, 0, count, count), L21 = part_of(A, count, 0, A.rows - count, count);
  size_t accepted = factor_square(dense, L11), rest = A.cols - count;
  if (accepted < count || L21.rows == 0) return accepted;
  solve_from_right(dense, L21, (Triangular){adjoint(L11), UPPER_TRIANGLE, false});
  Matrix A22 = part_of(A, count, count, L21.rows, rest);
  subtract_dense(dense, A22, L21, adjoint(rows_of(L21, 0, rest)), LOWER_TRIANGLE);
  return count;
}
