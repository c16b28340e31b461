import { kernelsFor, type TriangleForm } from "./dense-kernels.js";
import type { Small } from "./small.js";

/** Overwrites the leading `n` entries of column `j` of `X` with their solution. */
type Substitution = (T: Small, X: Small, j: number, n: number) => void;

function solve(T: Small, form: TriangleForm, B: Small, substitute: Substitution): Small {
  const X = B.copy();
  X.kernels ??= T.kernels;
  const kernels = kernelsFor((X.rows * X.rows * X.cols) / 2, T, X);
  if (kernels) kernels.solve(T, form, X);
  else for (let j = 0; j < X.cols; j++) substitute(T, X, j, X.rows);
  return X;
}

function backSubstitute(R: Small, X: Small, j: number, n: number): void {
  const { arithmetic } = R;
  for (let k = n - 1; k >= 0; k--) {
    const x = arithmetic.divide(X.get(k, j), R.get(k, k));
    X.set(k, j, x);
    arithmetic.axpy(k, arithmetic.negate(x), R.data, k * R.rows, X.data, j * X.rows);
  }
}

/** R⁻¹B by back substitution, with the leading `B.rows` rows and columns of the upper triangle. */
export function solveUpper(R: Small, B: Small): Small {
  return solve(R, "upper", B, backSubstitute);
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
  return solve(R, "upper-adjoint", B, forwardSubstitute);
}

function substituteBelowOnes(L: Small, X: Small, j: number, n: number): void {
  const { axpy, negate } = L.arithmetic;
  for (let k = 1; k < n; k++)
    axpy(n - k, negate(X.get(k - 1, j)), L.data, k + (k - 1) * L.rows, X.data, k + j * X.rows);
}

/** L⁻¹B, where L is what lies below the diagonal, and ones on it. */
export function solveUnitLower(L: Small, B: Small): Small {
  return solve(L, "unit-lower", B, substituteBelowOnes);
}
