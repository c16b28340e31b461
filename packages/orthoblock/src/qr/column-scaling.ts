import { type Block, norms, Small, type Space, unitScale } from "@orthoblock/core";

/** Throws if the input is outside the arithmetic's range. It scans, so it is called on suspicion only. */
export type FiniteCheck = () => void;

/** The columns' norms. One that overflows counts as the largest finite number. */
export function columnNorms(space: Space, X: Block, checkFinite: FiniteCheck): number[] {
  const [row] = space.reduce(norms(X));
  if (!row.isFinite() || row.norm() === 0) checkFinite();
  const { largestFinite } = space.arithmetic;
  return Array.from({ length: X.cols }, (_, j) => Math.min(row.magnitude(0, j), largestFinite));
}

/**
 * Scales each column by the power of two that brings its size near 1, which changes no rounding.
 * Returns the function that turns the R of the scaled matrix into that of X.
 */
export function scaleColumns(
  space: Space,
  X: Block,
  sizes: readonly number[],
): (R: Small) => Small {
  const { arithmetic } = space;
  const scales = sizes.map((size) => unitScale(arithmetic, size));
  space.scale(
    X,
    Small.of(arithmetic, 1, X.cols, (_, j) => arithmetic.from(scales[j])),
  );
  return (R) => dividedByColumn(R, scales);
}

/** M·diag(divisors)⁻¹, by their reciprocals. That is exact for the scales of `unitScale`. */
export function dividedByColumn(M: Small, divisors: readonly number[]): Small {
  const { arithmetic, rows, cols } = M;
  const quotient = M.zeros(rows, cols);
  for (let j = 0; j < cols; j++) {
    const factor = arithmetic.from(1 / divisors[j]);
    arithmetic.axpy(rows, factor, M.data, j * rows, quotient.data, j * rows);
  }
  return quotient;
}
