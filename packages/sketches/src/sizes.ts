// How many rows a sketch needs.
import type { Guarantee, Shape } from "./family.js";

/**
 * A sketch of d rows has singular values near 1 ± √(m/d) on m dimensions. With 8 rows a dimension ε
 * stays below 1 and κ(Q) near 2. The surplus covers the larger spread of few dimensions.
 */
export function usualSize({ cols }: Shape): number {
  return 8 * (cols + 4);
}

/** The singular values lie within 1 ± (√m + t)/√d, except with probability 2·exp(−t²/2). */
export function gaussianSize({ cols }: Shape, { epsilon, delta }: Guarantee): number {
  const t = Math.sqrt(2 * Math.log(2 / delta));
  return Math.ceil(((Math.sqrt(cols) + t) / (Math.sqrt(1 + epsilon) - 1)) ** 2);
}

/** Balabanov and Grigori, Randomized Gram-Schmidt process with application to GMRES, 2022, (2.2a). */
export function rademacherSize({ cols }: Shape, { epsilon, delta }: Guarantee): number {
  return Math.ceil((7.87 * (6.9 * cols + Math.log(1 / delta))) / epsilon ** 2);
}

/** The same paper, (2.2b). */
export function hadamardSize({ rows, cols }: Shape, { epsilon, delta }: Guarantee): number {
  const spread = (Math.sqrt(cols) + Math.sqrt(8 * Math.log((6 * rows) / delta))) ** 2;
  return Math.ceil((2 * spread * Math.log((3 * cols) / delta)) / (epsilon ** 2 - epsilon ** 3 / 3));
}

/** Markov's inequality, since the mean of ‖I − (ΘZ)ᴴΘZ‖²_F is at most (m² + m)/d. */
export function countSketchSize({ cols }: Shape, { epsilon, delta }: Guarantee): number {
  return Math.ceil((cols * (cols + 1)) / (epsilon ** 2 * delta));
}
