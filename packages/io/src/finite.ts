import { type CsrMatrix, type DenseMatrix, isCsr, type Matrix, partsOf } from "@orthoblock/core";
import { FormatError, place } from "./errors.js";

/**
 * The place and the value of the first entry that is NaN or infinite, if there is one. A dense `A`
 * may be the part of a larger matrix that starts at `firstRow` and `firstCol`.
 */
export function findNonFinite(
  A: DenseMatrix | CsrMatrix,
  firstRow: number = 0,
  firstCol: number = 0,
): string | undefined {
  const { data, rows } = A;
  let at = 0;
  while (at < data.length && Number.isFinite(data[at])) at++;
  if (at === data.length) return undefined;
  const k = Math.floor(at / partsOf(A.field));
  const where = isCsr(A)
    ? place(A.indptr.findIndex((start: number): boolean => start > k) - 1, A.indices[k])
    : place(firstRow + (k % rows), firstCol + Math.floor(k / rows));
  return `the entry at ${where} is ${data[at]}`;
}

/** `A`, unless an entry is NaN or infinite. */
export function finite(A: Matrix, firstRow: number = 0): Matrix {
  const fault = findNonFinite(A, firstRow);
  if (fault) throw new FormatError(`${fault}; entries must be finite`);
  return A;
}
