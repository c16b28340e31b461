import {
  type CsrMatrix,
  float64,
  type Operator,
  partsOf,
  Small,
  type Space,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";

/** On a unit diagonal, a smaller pivot is the rounding that the coarse products have left of a zero. */
const LEAST_PIVOT: number = 1e-9;

/** The transpose of [S·A·S, I], so that a row operation runs along memory. */
function augmented(
  { rows: n, indptr, indices, data, field }: CsrMatrix,
  scales: Float64Array,
): Small {
  const parts = partsOf(field);
  const M = new Small(parts === 2 ? complex(float64) : float64, 2 * n, n);
  for (let i = 0; i < n; i++) {
    M.set(n + i, i, M.arithmetic.one);
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const [j, scale] = [indices[k], scales[i] * scales[indices[k]]];
      for (let p = 0; p < parts; p++)
        M.data[(j + 2 * n * i) * parts + p] += data[k * parts + p] * scale;
    }
  }
  return M;
}

/**
 * The inverse of a tiny matrix as a product, which stays within the cycle's one call of the kernels.
 * An unknown without a pivot is pinned, so a singular but consistent system is solved too.
 */
export function inverseOf(space: Space, A: CsrMatrix, scales: Float64Array): Operator {
  const [n, M] = [A.rows, augmented(A, scales)];
  const { axpy, divide, negate, one, from, multiply } = M.arithmetic;
  const addRow = (target: number, factor: typeof one, source: number): void =>
    axpy(2 * n, factor, M.data, 2 * n * source, M.data, 2 * n * target);
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) if (M.magnitude(j, i) > M.magnitude(j, best)) best = i;
    if (M.magnitude(j, best) < LEAST_PIVOT) M.set(j, j, one);
    else if (M.magnitude(j, best) > 10 * M.magnitude(j, j)) addRow(j, one, best);
    for (let i = 0; i < n; i++) {
      if (i !== j && M.magnitude(j, i) > 0) addRow(i, negate(divide(M.get(j, i), M.get(j, j))), j);
    }
  }
  const transposed = Small.of(M.arithmetic, n, n, (j, i) =>
    multiply(divide(M.get(n + j, i), M.get(i, i)), from(scales[i] * scales[j])),
  );
  const indptr = new Int32Array(n + 1).map((_, i) => i * n);
  const indices = new Int32Array(n * n).map((_, k) => k % n);
  return space.sparseProduct({ ...A, indptr, indices, data: transposed.data });
}
