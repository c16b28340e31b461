import type { Arithmetic, Scalar } from "./arithmetic.js";

/**
 * The power of two that brings `size` nearest to 1. Multiplying by it is exact. It stays a normal
 * number of the arithmetic, as does its reciprocal. It is 1 if `size` is zero or not finite.
 * @internal
 */
export function unitScale(arithmetic: Arithmetic, size: number): number {
  if (size === 0 || !Number.isFinite(size)) return 1;
  const limit = -Math.round(Math.log2(arithmetic.smallestNormal));
  return 2 ** Math.max(-limit, Math.min(limit, -Math.round(Math.log2(size))));
}

/**
 * Whether a vector of norm `size` can be squared, and then lose all its digits to cancellation,
 * without overflow or underflow. The range of float16 is too short for that at any size.
 * @internal
 */
export function isWellScaled(arithmetic: Arithmetic, size: number): boolean {
  const least = Math.sqrt(arithmetic.smallestNormal) / arithmetic.unitRoundoff ** 2;
  return size >= least && size * least <= 1;
}

/** The norm that a vector is scaled to. At 1, the squares of a long one underflow in float16. */
const SCALED_NORM: number = 32;

/** ‖x‖₂ of `n` numbers from `x[i]` on, free of overflow and underflow in the squares. @internal */
export function vectorNorm(arithmetic: Arithmetic, n: number, x: Float64Array, i: number): Scalar {
  const { real, sqrt, from, smallestNormal, largestFinite, unitRoundoff } = arithmetic;
  const squares = arithmetic.dot(n, x, i, x, i);
  const size = real(squares);
  const least = smallestNormal * Math.max(n, 1 / unitRoundoff);
  if (size >= least && size <= largestFinite) return sqrt(squares);

  const magnitude = (k: number): number => arithmetic.magnitude(arithmetic.load(x, i + k));
  let largest = 0;
  for (let k = 0; k < n; k++) largest = Math.max(largest, magnitude(k));
  if (largest === 0 || !Number.isFinite(largest)) return from(largest);
  let spread = 0;
  for (let k = 0; k < n; k++) spread += (magnitude(k) / largest) ** 2;
  const rough = Math.min(largest * Math.sqrt(spread), largestFinite);
  const scale = from(Math.min(SCALED_NORM * unitScale(arithmetic, rough), 1 / smallestNormal));
  const scaled = new Float64Array(n * arithmetic.words);
  arithmetic.axpy(n, scale, x, i, scaled, 0);
  return arithmetic.divide(sqrt(arithmetic.dot(n, scaled, 0, scaled, 0)), scale);
}

/** √(|x|² + |y|²), free of overflow and underflow. */
export function hypot(arithmetic: Arithmetic, x: Scalar, y: Scalar): Scalar {
  const { add, multiply, conjugate, magnitude } = arithmetic;
  const scale = arithmetic.from(unitScale(arithmetic, Math.max(magnitude(x), magnitude(y))));
  const [a, b] = [multiply(x, scale), multiply(y, scale)];
  const squares = add(multiply(conjugate(a), a), multiply(conjugate(b), b));
  return arithmetic.divide(arithmetic.sqrt(squares), scale);
}
