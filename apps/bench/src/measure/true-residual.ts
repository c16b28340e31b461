import type { CsrMatrix, FloatArray } from "@orthoblock/core";

/** ‖b − Ax‖/‖b‖ where b is ones by default, without any code of the library. */
export function trueResidual(
  { rows, indptr, indices, data }: CsrMatrix,
  x: FloatArray,
  b: Float64Array = new Float64Array(rows).fill(1),
): number {
  let [squares, ofB] = [0, 0];
  for (let i = 0; i < rows; i++) {
    let entry = b[i];
    ofB += entry * entry;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) entry -= data[k] * x[indices[k]];
    squares += entry * entry;
  }
  return Math.sqrt(squares / ofB);
}
