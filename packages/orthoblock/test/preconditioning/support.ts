import { uniformVector } from "@orthoblock/gallery";
import { solve } from "orthoblock";

/** Ax for a real or complex CSR matrix, without the library. */
export function times({ rows, indptr, indices, data, field }, x) {
  const y = new Float64Array(x.length);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const j = indices[k];
      if (field === "complex") {
        y[2 * i] += data[2 * k] * x[2 * j] - data[2 * k + 1] * x[2 * j + 1];
        y[2 * i + 1] += data[2 * k] * x[2 * j + 1] + data[2 * k + 1] * x[2 * j];
      } else y[i] += data[k] * x[j];
    }
  }
  return y;
}

export const randomFor = (A, seed = 0) =>
  uniformVector(A.rows * (A.field === "complex" ? 2 : 1), seed);

/** A·(1, …, 1) */
export const rowSums = (A) =>
  times(
    A,
    randomFor(A).map((_, k) => (A.field === "complex" && k % 2 ? 0 : 1)),
  );

/** The result of `solve`, with the relative residual computed afresh as `residual`. */
export function solved(A, b, options) {
  const result = solve(A, { rows: A.rows, cols: 1, data: b, field: A.field }, options);
  const norm = (x) => Math.sqrt(x.reduce((sum, a) => sum + a * a, 0));
  return { ...result, residual: norm(times(A, result.x).map((y, i) => b[i] - y)) / norm(b) };
}
