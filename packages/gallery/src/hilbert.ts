import { type DenseMatrix, float64, Small } from "@orthoblock/core";

/** The leading columns of the Hilbert matrix, 1/(i + j − 1). */
export function hilbert(rows: number, cols: number = rows): DenseMatrix<Float64Array> {
  return Small.of(float64, rows, cols, (i, j) => 1 / (i + j + 1)).toDense();
}
