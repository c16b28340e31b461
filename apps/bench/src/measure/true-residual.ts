import type { CsrMatrix, FloatArray } from "@orthoblock/core";

/** ‖b − Ax‖/‖b‖ for b = ones, without any code of the library. */
export function trueResidual({ rows, indptr, indices, data }: CsrMatrix, x: FloatArray): number {
  let squares = 0;
  for (let i = 0; i < rows; i++) {
    let entry = 1;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) entry -= data[k] * x[indices[k]];
    squares += entry * entry;
  }
  return Math.sqrt(squares / rows);
}
