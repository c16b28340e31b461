import {
  type Arithmetic,
  reflector,
  type Scalar,
  Small,
  solveUpperAdjoint,
} from "@orthoblock/core";

/** A − [SR; 0] = LU, with L unit lower trapezoidal, U upper triangular and S diagonal. */
export interface ModifiedLu {
  readonly L: Small;
  readonly U: Small;
  readonly S: Small;
}

/** x/|x|, and 1 for zero. */
export function signOf(arithmetic: Arithmetic, x: Scalar): Scalar {
  return reflector(arithmetic, x, arithmetic.abs(x)).phase;
}

/**
 * Algorithm 11 of Ballard et al., and with R = I Algorithm 3. The signs keep each pivot free of
 * cancellation. The diagonal of `R` must be real and not negative.
 */
export function modifiedLu(A: Small, R: Small = Small.identity(A.arithmetic, A.cols)): ModifiedLu {
  const { arithmetic, rows, cols } = A;
  const { subtract, multiply, divide, negate } = arithmetic;
  const rest = A.copy();
  const L = Small.identity(arithmetic, rows, cols);
  const U = new Small(arithmetic, cols, cols);
  const S = new Small(arithmetic, cols, cols);
  for (let i = 0; i < cols; i++) {
    const sign = negate(signOf(arithmetic, rest.get(i, i)));
    S.set(i, i, sign);
    for (let j = i; j < cols; j++)
      U.set(i, j, subtract(rest.get(i, j), multiply(sign, R.get(i, j))));
    for (let k = i + 1; k < rows; k++) L.set(k, i, divide(rest.get(k, i), U.get(i, i)));
    for (let j = i + 1; j < cols; j++) {
      arithmetic.axpy(rows, negate(U.get(i, j)), L.data, i * rows, rest.data, j * rows);
    }
  }
  return { L, U, S };
}

/** A·U⁻¹ for an upper triangular U. A column of the result depends on no later column. */
export function overUpper(A: Small, U: Small): Small {
  return solveUpperAdjoint(U, A.adjoint()).adjoint();
}

/** T = −U(SR)⁻¹L₁⁻ᴴ, the kernel of the Householder vectors that continue L. */
export function kernelFromLu({ L, U, S }: ModifiedLu, R: Small): Small {
  return overUpper(overUpper(U, S.times(R)), L.resized(L.cols, L.cols).adjoint()).negated();
}
