import type { Arithmetic, Scalar } from "./arithmetic.js";

/**
 * The power of two that brings `size` nearest to 1. Multiplying by it is exact. It stays a normal
 * number of the arithmetic, as does its reciprocal. It is 1 if `size` is zero or not finite.
 */
export function unitScale(arithmetic: Arithmetic, size: number): number {
  if (size === 0 || !Number.isFinite(size)) return 1;
  const limit = -Math.round(Math.log2(arithmetic.smallestNormal));
  return 2 ** Math.max(-limit, Math.min(limit, -Math.round(Math.log2(size))));
}

/**
 * Whether a vector of norm `size` can be squared, and then lose all its digits to cancellation,
 * without overflow or underflow.
 */
export function isWellScaled(arithmetic: Arithmetic, size: number): boolean {
  const least = Math.sqrt(arithmetic.smallestNormal) / arithmetic.unitRoundoff ** 2;
  return size >= least && size * least <= 1;
}

/** ‖x‖₂ of `n` numbers from `x[i]` on, free of overflow and underflow in the squares. */
export function vectorNorm(arithmetic: Arithmetic, n: number, x: Float64Array, i: number): Scalar {
  const { real, sqrt, from, smallestNormal, largestFinite, unitRoundoff } = arithmetic;
  const squares = arithmetic.dot(n, x, i, x, i);
  const size = real(squares);
  if (size >= smallestNormal / unitRoundoff && size <= largestFinite) return sqrt(squares);

  let largest = 0;
  for (let k = 0; k < n; k++) {
    largest = Math.max(largest, arithmetic.magnitude(arithmetic.load(x, i + k)));
  }
  if (largest === 0 || !Number.isFinite(largest)) return from(largest);
  const scale = from(unitScale(arithmetic, largest));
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
