// Dense complex matrices as arrays of rows of [re, im]. They share no code with the library.
export const ZERO = [0, 0];
export const ONE = [1, 0];
export const size = ([re, im]) => Math.hypot(re, im);
export const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor];
export const conjugate = (a) => [a[0], -a[1]];
export const over = (a, b) => scaled(times(a, conjugate(b)), 1 / size(b) ** 2);

export const range = (n) => Array.from({ length: n }, (_, i) => i);
export const build = (rows, cols, entry) =>
  range(rows).map((i) => range(cols).map((j) => entry(i, j)));
export const eye = (n) => build(n, n, (i, j) => (i === j ? ONE : ZERO));
export const mapped = (A, change) => A.map((row, i) => row.map((a, j) => change(a, i, j)));
export const masked = (A, keeps) => mapped(A, (a, i, j) => (keeps(i, j) ? a : ZERO));
export const part = (A, rows, cols = rows) => rows.map((i) => cols.map((j) => A[i][j]));
export const difference = (A, B) => mapped(A, (a, i, j) => minus(a, B[i][j]));
export const adjoint = (A) => build(A[0].length, A.length, (i, j) => conjugate(A[j][i]));
export const largest = (A) => A.flat().reduce((most, a) => Math.max(most, size(a)), 0);

export const product = (...factors) =>
  factors.reduce((A, B) =>
    build(A.length, B[0].length, (i, j) =>
      A[i].reduce((sum, a, k) => minus(sum, times(scaled(a, -1), B[k][j])), ZERO),
    ),
  );

/** By Gauss-Jordan elimination with partial pivoting. */
export function inverse(A) {
  const n = A.length;
  const W = eye(n).map((unit, i) => [...A[i], ...unit]);
  for (const k of range(n)) {
    const pivot = range(n)
      .slice(k)
      .reduce((best, i) => (size(W[i][k]) > size(W[best][k]) ? i : best));
    [W[k], W[pivot]] = [W[pivot], W[k]];
    W[k] = W[k].map((a) => over(a, W[k][k]));
    for (const i of range(n)) {
      if (i !== k) W[i] = W[i].map((a, j) => minus(a, times(W[i][k], W[k][j])));
    }
  }
  return W.map((row) => row.slice(n));
}

/** The largest difference of entries, relative to the largest entry of `expected`. */
export const gap = (actual, expected) => largest(difference(actual, expected)) / largest(expected);
