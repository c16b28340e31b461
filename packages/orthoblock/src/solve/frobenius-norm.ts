import { type CsrLike, float64, isCsr, partsOf, unitScale } from "@orthoblock/core";
import { hasRisingRows } from "@orthoblock/sparse";
import type { DenseLike } from "../input/matrix.js";
import { sumOfSquares } from "../input/squares.js";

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
  const data = isCsr(A) && !hasRisingRows(A) ? withoutRepeats(A) : A.data;
  const plain = sumOfSquares(data);
  if (plain > 1e-280 && Number.isFinite(plain)) return Math.sqrt(plain);
  let [largest, scaled] = [0, 0];
  for (let k = 0; k < data.length; k++) largest = Math.max(largest, Math.abs(data[k]));
  const scale = unitScale(float64, largest);
  for (let k = 0; k < data.length; k++) scaled += (data[k] * scale) ** 2;
  return Math.min(Math.sqrt(scaled) / scale, Number.MAX_VALUE);
}
