import type { Small } from "./small.js";

/** R⁻¹B by back substitution, with the leading `B.rows` rows and columns of the upper triangle. */
export function solveUpper(R: Small, B: Small): Small {
  const { arithmetic } = R;
  const X = B.copy();
  for (let j = 0; j < X.cols; j++) {
    for (let k = X.rows - 1; k >= 0; k--) {
      const x = arithmetic.divide(X.get(k, j), R.get(k, k));
      X.set(k, j, x);
      arithmetic.axpy(k, arithmetic.negate(x), R.data, k * R.rows, X.data, j * X.rows);
    }
  }
  return X;
}

/** Overwrites the leading `n` entries x of column `j` of `X` with R⁻ᴴx. `X` may be `R`. */
export function forwardSubstitute(R: Small, X: Small, j: number, n: number): void {
  const { arithmetic } = R;
  for (let k = 0; k < n; k++) {
    const known = arithmetic.dot(k, R.data, k * R.rows, X.data, j * X.rows);
    const rest = arithmetic.subtract(X.get(k, j), known);
    X.set(k, j, arithmetic.divide(rest, arithmetic.conjugate(R.get(k, k))));
  }
}

/** R⁻ᴴB by forward substitution, with the leading `B.rows` rows and columns of the upper triangle. */
export function solveUpperAdjoint(R: Small, B: Small): Small {
  const X = B.copy();
  for (let j = 0; j < X.cols; j++) forwardSubstitute(R, X, j, X.rows);
  return X;
}
