import type { Arithmetic, Scalar } from "../arithmetic/arithmetic.js";
import { hypot, unitScale } from "../arithmetic/scaling.js";
import type { Small } from "./small.js";

/** The unitary matrix [c̄ s̄; −s c]. */
export interface Rotation {
  readonly c: Scalar;
  readonly s: Scalar;
}

/** The rotation that takes (a, b) to (ρ, 0) with ρ ≥ 0; the identity for (0, 0). */
export function givens(arithmetic: Arithmetic, a: Scalar, b: Scalar): Rotation {
  const rho = hypot(arithmetic, a, b);
  if (arithmetic.real(rho) === 0) return { c: arithmetic.one, s: arithmetic.zero };
  if (arithmetic.real(rho) < arithmetic.smallestNormal) {
    // A subnormal ρ has too few digits for |c|² + |s|² to be 1.
    const lift = arithmetic.from(unitScale(arithmetic, arithmetic.real(rho)));
    return givens(arithmetic, arithmetic.multiply(a, lift), arithmetic.multiply(b, lift));
  }
  return { c: arithmetic.divide(a, rho), s: arithmetic.divide(b, rho) };
}

/** Rotates rows `i` and `i + 1` of `M` in place. @internal */
export function rotateRows(M: Small, i: number, { c, s }: Rotation): void {
  const { add, subtract, multiply, conjugate } = M.arithmetic;
  for (let j = 0; j < M.cols; j++) {
    const a = M.get(i, j);
    const b = M.get(i + 1, j);
    M.set(i, j, add(multiply(conjugate(c), a), multiply(conjugate(s), b)));
    M.set(i + 1, j, subtract(multiply(c, b), multiply(s, a)));
  }
}
