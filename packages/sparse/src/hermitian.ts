import { type CsrLike, type CsrMatrix, partsOf } from "@orthoblock/core";
import { sorted } from "./convert.js";

/** The largest number in each row, by size. */
function rowSizes({ rows, indptr, data, field }: CsrMatrix): Float64Array {
  const parts = partsOf(field);
  const sizes = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let k = parts * indptr[i], end = parts * indptr[i + 1]; k < end; k++) {
      sizes[i] = Math.max(sizes[i], Math.abs(data[k]));
    }
  }
  return sizes;
}

/**
 * The row and column of an entry of a square matrix that is not the conjugate of its mirror, or nothing
 * if the matrix is Hermitian.
 *
 * @param tolerance - What rounding in the assembly may leave, as a share of the geometric mean of the
 *   largest entries of the two rows.
 * @internal
 */
export function firstAsymmetry(
  matrix: CsrLike,
  tolerance: number = 1e-10,
): [number, number] | undefined {
  const A = sorted(matrix);
  const { rows, indptr, indices, data } = A;
  const isComplex = A.field === "complex";
  let sizes: Float64Array | undefined;
  /** A `mirror` of −1 is not stored. */
  const differs = (i: number, j: number, k: number, mirror: number): boolean => {
    const at = (entry: number, part: number): number =>
      entry < 0 ? 0 : data[isComplex ? 2 * entry + part : entry];
    const gap =
      Math.abs(at(k, 0) - at(mirror, 0)) + (isComplex ? Math.abs(at(k, 1) + at(mirror, 1)) : 0);
    if (gap === 0) return false;
    sizes ??= rowSizes(A);
    return gap > tolerance * Math.sqrt(sizes[i]) * Math.sqrt(sizes[j]);
  };
  // The mirrors of the entries above the diagonal are met in the order in which each row holds them.
  const next = indptr.slice(0, rows);
  for (let i = 0; i < rows; i++) {
    for (let k = next[i], end = indptr[i + 1]; k < end; k++) {
      const j = indices[k];
      let mirror = j === i ? k : -1;
      if (j > i) {
        const last = indptr[j + 1];
        let p = next[j];
        for (; p < last && indices[p] < i; p++)
          if (differs(j, indices[p], p, -1)) return [j, indices[p]];
        if (p < last && indices[p] === i) mirror = p++;
        next[j] = p;
      }
      const isPlainlyEqual = !isComplex && mirror >= 0 && data[k] === data[mirror];
      if (!isPlainlyEqual && differs(i, j, k, mirror)) return [i, j];
    }
  }
  return undefined;
}
