import { InputError } from "../errors.js";
import { kernelsFor } from "./dense-kernels.js";
import type { Small } from "./small.js";
import { solveUnitLower, solveUpper } from "./triangular.js";

/** PA = LU */
export interface Lu {
  /** U, and below it L without its diagonal of ones. */
  readonly factors: Small;
  /** Step j swapped rows j and `pivots[j]`. */
  readonly pivots: Int32Array;
  /** The number of steps, or the first whose pivot is zero. That one is not divided by. */
  readonly accepted: number;
}

function swapRows(M: Small, i: number, k: number): void {
  for (let j = 0; i !== k && j < M.cols; j++) {
    const kept = M.get(i, j);
    M.set(i, j, M.get(k, j));
    M.set(k, j, kept);
  }
}

/** The first row from j on whose entry of column j has the largest |re| + |im|. */
function pivotRow(A: Small, j: number): number {
  const { real, imaginary } = A.arithmetic;
  let [best, largest] = [j, 0];
  for (let i = j; i < A.rows; i++) {
    const size = Math.abs(real(A.get(i, j))) + Math.abs(imaginary(A.get(i, j)));
    if (size > largest) [best, largest] = [i, size];
  }
  return best;
}

function eliminate(A: Small, pivots: Int32Array): number {
  const { arithmetic, rows, data } = A;
  let accepted = pivots.length;
  for (let j = 0; j < pivots.length; j++) {
    pivots[j] = pivotRow(A, j);
    swapRows(A, j, pivots[j]);
    if (A.magnitude(j, j) === 0) {
      accepted = Math.min(accepted, j);
      continue;
    }
    for (let i = j + 1; i < rows; i++) A.set(i, j, arithmetic.divide(A.get(i, j), A.get(j, j)));
    for (let k = j + 1; k < A.cols; k++) {
      const weight = arithmetic.negate(A.get(j, k));
      arithmetic.axpy(rows - j - 1, weight, data, j + 1 + j * rows, data, j + 1 + k * rows);
    }
  }
  return accepted;
}

/** Gaussian elimination with partial pivoting, on a matrix of any shape. */
export function lu(A: Small): Lu {
  const factors = A.copy();
  const pivots = new Int32Array(Math.min(A.rows, A.cols));
  const kernels = kernelsFor((A.rows * A.cols * pivots.length) / 3, A);
  const accepted = kernels ? kernels.lu(factors, pivots) : eliminate(factors, pivots);
  return { factors, pivots, accepted };
}

/** A⁻¹B, from the factors of a square A. */
export function solveLu({ factors, pivots }: Lu, B: Small): Small {
  if (factors.rows !== factors.cols || B.rows !== factors.rows) {
    const shapes = `${factors.rows}×${factors.cols} factors and ${B.rows} rows`;
    throw new InputError(`solveLu needs square factors and as many rows, got ${shapes}`);
  }
  const X = B.copy();
  for (const [j, i] of pivots.entries()) swapRows(X, j, i);
  return solveUpper(factors, solveUnitLower(factors, X));
}
