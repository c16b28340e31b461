import type { CsrMatrix } from "@orthoblock/core";
import { checkCounts, checkNumbers } from "../checks.js";
import { evenly, geometrically, type Sequence } from "../spacing.js";
import { byRows } from "./by-rows.js";

function diagonalOf(size: number, eigenvalue: Sequence): CsrMatrix {
  checkCounts({ size });
  return byRows(size, size, (i, append) => append(i, eigenvalue(i)));
}

/** A bulk of eigenvalues evenly from `first` to `last`, followed by a few others. */
function bulkThen(size: number, first: number, last: number, others: readonly number[]): CsrMatrix {
  checkCounts({ size }, others.length + 2);
  const bulk = size - others.length;
  const inBulk = evenly(first, last, bulk);
  return diagonalOf(size, (i) => (i < bulk ? inBulk(i) : others[i - bulk]));
}

/** The sparse matrix with these entries on its diagonal. */
export function diagonal(values: ArrayLike<number>): CsrMatrix {
  return diagonalOf(values.length, (i) => values[i]);
}

export const simonciniEigenvalue: Sequence = (i) => (i === 0 ? 1e-8 : i + 1);

/** diag(1e-8, 2, 3, …), on which MGS-GMRES stalls. Its usual right-hand side is ones/√size. */
export function simoncini(size: number = 100): CsrMatrix {
  return diagonalOf(size, simonciniEigenvalue);
}

/** Diagonal, spaced logarithmically from 1 to 1/κ. */
export function logscaledDiagonal(size: number, kappa: number): CsrMatrix {
  checkNumbers({ kappa }, 1);
  return diagonalOf(size, geometrically(1, 1 / kappa, size));
}

/** Diagonal: evenly from 0.01 to 1, then 2, 3, …, 11. */
export function outliers(size: number = 2000): CsrMatrix {
  return bulkThen(size, 0.01, 1, [2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
}

/** Diagonal: evenly from 1 to 9, then 9.10, 9.11, 9.12 and 9.13. */
export function cluster(size: number = 2000): CsrMatrix {
  return bulkThen(size, 1, 9, [9.1, 9.11, 9.12, 9.13]);
}

/** Diagonal 0.01, 0.1, 1, 2, 3, … and ones above it. The small eigenvalues slow restarts down. */
export function sparseBidiagonal(size: number = 1000): CsrMatrix {
  checkCounts({ size });
  return byRows(size, 2 * size - 1, (i, append) => {
    append(i, [0.01, 0.1][i] ?? i - 1);
    if (i + 1 < size) append(i + 1, 1);
  });
}

/** Ae_i = e_{i+1}, cyclically. With b = e₁, GMRES gains nothing until step `size`. */
export function cyclicShift(size: number): CsrMatrix {
  checkCounts({ size });
  return byRows(size, size, (i, append) => append((i + size - 1) % size, 1));
}
