import type { Arithmetic, Scalar } from "../arithmetic/arithmetic.js";
import { unitScale, vectorNorm } from "../arithmetic/scaling.js";
import { Small } from "./small.js";

/**
 * H = I − τvvᴴ, Hermitian and unitary, with Hx = −phase·‖x‖·e₁. The vector v is x/divisor with
 * its first entry set to 1.
 * @internal
 */
export interface Reflector {
  readonly tau: Scalar;
  readonly phase: Scalar;
  readonly divisor: Scalar;
}

/** The reflector for a vector of this first entry and norm. For a zero vector v is e₁. @internal */
export function reflector(arithmetic: Arithmetic, first: Scalar, norm: Scalar): Reflector {
  const { add, multiply, divide, one } = arithmetic;
  if (arithmetic.real(norm) === 0) return { tau: add(one, one), phase: one, divisor: one };
  const size = arithmetic.abs(first);
  // A complex subnormal has too few digits for a phase of modulus 1.
  const lifted = multiply(first, arithmetic.from(unitScale(arithmetic, arithmetic.real(size))));
  const phase = arithmetic.real(size) === 0 ? one : divide(lifted, arithmetic.abs(lifted));
  return { tau: add(one, divide(size, norm)), phase, divisor: multiply(phase, add(size, norm)) };
}

/**
 * The power of two by which a vector of this norm must be scaled for an accurate reflector.
 * @internal
 */
export function reflectorScale(arithmetic: Arithmetic, norm: Scalar): number {
  const size = arithmetic.real(norm);
  const safe = size >= arithmetic.smallestNormal / arithmetic.unitRoundoff;
  return safe && 2 * size <= arithmetic.largestFinite ? 1 : unitScale(arithmetic, size);
}

/** A reflector with its vector, which starts at row `row`. @internal */
export interface Reflection extends Reflector {
  readonly row: number;
  readonly v: Small;
}

/** Applies a reflection to the columns of `A` from `firstCol` on, in place. @internal */
export function reflect(A: Small, { row, v, tau }: Reflection, firstCol: number): void {
  const { arithmetic } = A;
  for (let j = firstCol; j < A.cols; j++) {
    const at = row + j * A.rows;
    const weight = arithmetic.multiply(tau, arithmetic.dot(v.rows, v.data, 0, A.data, at));
    arithmetic.axpy(v.rows, arithmetic.negate(weight), v.data, 0, A.data, at);
  }
}

/** One step of Householder QR, in place: zeroes column `j` of `A` below its diagonal. @internal */
export function eliminateColumn(A: Small, j: number): Reflection {
  const { arithmetic } = A;
  const height = A.rows - j;
  let v = A.part(j, j, height, 1);
  const norm = vectorNorm(arithmetic, height, v.data, 0);
  const scale = reflectorScale(arithmetic, norm);
  if (scale !== 1) v = v.scaled(arithmetic.from(scale));
  const scaledNorm = scale === 1 ? norm : vectorNorm(arithmetic, height, v.data, 0);
  const H = reflector(arithmetic, v.get(0, 0), scaledNorm);
  for (let i = 1; i < height; i++) {
    v.set(i, 0, arithmetic.divide(v.get(i, 0), H.divisor));
    A.set(j + i, j, arithmetic.zero);
  }
  v.set(0, 0, arithmetic.one);
  A.set(j, j, arithmetic.negate(arithmetic.multiply(H.phase, norm)));
  const reflection = { ...H, row: j, v };
  reflect(A, reflection, j + 1);
  return reflection;
}

/** Thin Householder QR of a matrix of any shape. The diagonal of R is real and not negative. */
export function householderQr(A: Small): { Q: Small; R: Small } {
  const { arithmetic } = A;
  const steps = Math.min(A.rows, A.cols);
  const work = A.copy();
  const reflections = Array.from({ length: steps }, (_, j) => eliminateColumn(work, j));
  const R = work.resized(steps, A.cols);
  const Q = new Small(arithmetic, A.rows, steps);
  for (let j = steps - 1; j >= 0; j--) {
    const sign = arithmetic.negate(reflections[j].phase);
    R.set(j, j, arithmetic.abs(R.get(j, j)));
    for (let k = j + 1; k < R.cols; k++) {
      R.set(j, k, arithmetic.multiply(arithmetic.conjugate(sign), R.get(j, k)));
    }
    Q.set(j, j, sign);
    reflect(Q, reflections[j], j);
  }
  return { Q, R };
}
