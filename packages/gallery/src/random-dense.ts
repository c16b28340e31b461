import {
  allocateArray,
  type DenseMatrix,
  float64,
  householderQr,
  Random,
  Small,
} from "@orthoblock/core";

/** Independent standard normal entries. */
export function gaussian(
  rows: number,
  cols: number,
  seed: number = 0,
  stream: number = 0,
): DenseMatrix<Float64Array> {
  const random = new Random(seed, stream);
  const data = allocateArray(Float64Array, rows * cols, `a ${rows}×${cols} matrix`);
  for (let k = 0; k < data.length; k++) data[k] = random.normal(k);
  return { rows, cols, data };
}

function randomOrthonormal(rows: number, cols: number, seed: number, stream: number): Small {
  return householderQr(new Small(float64, rows, cols, gaussian(rows, cols, seed, stream).data)).Q;
}

/** UΣVᵀ with random orthonormal U and V, and singular values spaced logarithmically from 1 to 1/κ. */
export function logscaled(
  rows: number,
  cols: number,
  kappa: number,
  seed: number = 0,
): DenseMatrix<Float64Array> {
  const rank = Math.min(rows, cols);
  const V = randomOrthonormal(cols, rank, seed, 2);
  const sigma = (i: number): number => kappa ** (-i / Math.max(rank - 1, 1));
  const right = Small.of(float64, rank, cols, (i, j) => sigma(i) * V.data[j + i * cols]);
  return randomOrthonormal(rows, rank, seed, 1).times(right).toDense();
}
