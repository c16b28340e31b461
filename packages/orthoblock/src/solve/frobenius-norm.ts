import { type CsrLike, float64, isCsr, partsOf, unitScale } from "@orthoblock/core";
import type { DenseLike } from "../input/matrix.js";

function sumOfSquares(data: ArrayLike<number>, length: number, scale: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += data[k] * scale * (data[k] * scale);
  return sum;
}

function hasRisingIndices({ rows, indptr, indices }: CsrLike): boolean {
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i] + 1; k < indptr[i + 1]; k++)
      if (indices[k] <= indices[k - 1]) return false;
  }
  return true;
}

/** The stored numbers, with each repeated entry added to its first occurrence and itself zero. */
function withoutRepeats({ rows, cols, indptr, indices, data, field }: CsrLike): Float64Array {
  const parts = partsOf(field);
  const merged = new Float64Array(indptr[rows] * parts);
  const first = new Int32Array(cols).fill(-1);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (first[indices[k]] < indptr[i]) first[indices[k]] = k;
      for (let p = 0; p < parts; p++) merged[first[indices[k]] * parts + p] += data[k * parts + p];
    }
  }
  return merged;
}

/** ‖A‖_F, free of overflow and underflow in the squares. */
export function frobeniusNorm(A: DenseLike | CsrLike): number {
  const data = isCsr(A) && !hasRisingIndices(A) ? withoutRepeats(A) : A.data;
  const length = isCsr(A) ? A.indptr[A.rows] * partsOf(A.field) : data.length;
  const plain = sumOfSquares(data, length, 1);
  if (plain > 1e-280 && Number.isFinite(plain)) return Math.sqrt(plain);
  let largest = 0;
  for (let k = 0; k < length; k++) largest = Math.max(largest, Math.abs(data[k]));
  const scale = unitScale(float64, largest);
  return Math.min(Math.sqrt(sumOfSquares(data, length, scale)) / scale, Number.MAX_VALUE);
}
