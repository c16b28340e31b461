import { type CsrMatrix, type DenseMatrix, isCsr, partsOf } from "@orthoblock/core";
import { place } from "./errors.js";

/** The place and the value of the first entry that is NaN or infinite, if there is one. */
export function findNonFinite(A: DenseMatrix | CsrMatrix): string | undefined {
  const { data, rows } = A;
  let at = 0;
  while (at < data.length && Number.isFinite(data[at])) at++;
  if (at === data.length) return undefined;
  const k = Math.floor(at / partsOf(A.field));
  const where = isCsr(A)
    ? place(A.indptr.findIndex((start: number): boolean => start > k) - 1, A.indices[k])
    : place(k % rows, Math.floor(k / rows));
  return `the entry at ${where} is ${data[at]}`;
}
