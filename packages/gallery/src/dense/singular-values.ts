import { InputError } from "@orthoblock/core";
import { checkCounts, checkNumbers, checkTall } from "../checks.js";
import { evenly, geometrically } from "../spacing.js";
import { columns, type Dense } from "./dense.js";
import { Draws } from "./draws.js";
import { toSymmetric } from "./products.js";

/** U·diag(values)·Vᵀ with random orthonormal U and V. */
export function withSingularValues(
  rows: number,
  cols: number,
  values: ArrayLike<number>,
  seed: number = 0,
): Dense {
  checkCounts({ rows, cols });
  const count = Math.min(rows, cols);
  if (values.length !== count) {
    throw new InputError(
      `a ${rows}×${cols} matrix has ${count} singular values, got ${values.length}`,
    );
  }
  for (let k = 0; k < count; k++) checkNumbers({ [`singular value ${k + 1}`]: values[k] }, 0);
  return new Draws(seed).withSingularValues(rows, cols, (k) => values[k]);
}

/** Random singular vectors, and singular values spaced logarithmically from 1 to 1/κ. */
export function logscaled(rows: number, cols: number, kappa: number, seed: number = 0): Dense {
  checkNumbers({ kappa }, 1);
  const sigma = geometrically(1, 1 / kappa, Math.min(rows, cols));
  return new Draws(seed).withSingularValues(rows, cols, sigma);
}

/** Symmetric positive definite, with eigenvalues spaced logarithmically from 1 to 1/κ. */
export function logscaledSpd(size: number, kappa: number, seed: number = 0): Dense {
  checkCounts({ size });
  checkNumbers({ kappa }, 1);
  return toSymmetric(new Draws(seed).orthonormal(size, size), geometrically(1, 1 / kappa, size));
}

/** Hoffmann's matrix: singular values 1, then evenly from 1e-10 to 1e-11. */
export function nearRankOne(rows: number, cols: number, seed: number = 0): Dense {
  const rest = evenly(1e-10, 1e-11, Math.min(rows, cols) - 1);
  return new Draws(seed).withSingularValues(rows, cols, (k) => (k === 0 ? 1 : rest(k - 1)));
}

/** Singular values 1, 1/κ, …, 1/κ. */
export function oneLargeSingularValue(
  rows: number,
  cols: number,
  kappa: number,
  seed: number = 0,
): Dense {
  checkNumbers({ kappa }, 1);
  return new Draws(seed).withSingularValues(rows, cols, (k) => (k === 0 ? 1 : 1 / kappa));
}

/** Singular values 1, …, 1, 1/κ. */
export function oneSmallSingularValue(
  rows: number,
  cols: number,
  kappa: number,
  seed: number = 0,
): Dense {
  checkNumbers({ kappa }, 1);
  const last = Math.min(rows, cols) - 1;
  return new Draws(seed).withSingularValues(rows, cols, (k) => (k === last ? 1 / kappa : 1));
}

/** Singular values 100, 10, then evenly from 1e-8 to 1e-2. */
export function twoLargeSingularValues(rows: number, cols: number, seed: number = 0): Dense {
  const rest = evenly(1e-8, 1e-2, Math.min(rows, cols) - 2);
  return new Draws(seed).withSingularValues(rows, cols, (k) => [100, 10][k] ?? rest(k - 2));
}

/** Logscaled with κ = 1e20; then column 5 repeats column 1 and column 15 is zero, as in BlockStab. */
export function stewart(rows: number, cols: number, seed: number = 0): Dense {
  checkCounts({ cols }, 15);
  const X = logscaled(rows, cols, 1e20, seed);
  columns(X, 4).data.set(columns(X, 0).data);
  columns(X, 14).data.fill(0);
  return X;
}

/** Half of the singular values spaced logarithmically from 1 to 1e-10, the others zero. */
export function stewartExtreme(rows: number, cols: number, seed: number = 0): Dense {
  checkTall(rows, cols);
  const rank = Math.ceil(cols / 2);
  const sigma = geometrically(1, 1e-10, rank);
  return new Draws(seed).withSingularValues(rows, cols, (k) => (k < rank ? sigma(k) : 0));
}
