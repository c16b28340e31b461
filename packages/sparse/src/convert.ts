import {
  allocateArray,
  type CsrLike,
  type CsrMatrix,
  type DenseMatrix,
  partsOf,
} from "@orthoblock/core";
import { fromTriplets } from "./triplets.js";

/** The dense form of a valid CSR matrix. */
export function toDense(A: CsrLike): DenseMatrix<Float64Array> {
  const { rows, cols, indptr, indices, field = "real" } = A;
  const parts = partsOf(field);
  const data = allocateArray(Float64Array, rows * cols * parts, `a dense ${rows}×${cols} matrix`);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const at = (i + indices[k] * rows) * parts;
      for (let part = 0; part < parts; part++) {
        const value = A.data[k * parts + part];
        // Adding to zero would lose the sign of −0.
        data[at + part] = data[at + part] === 0 ? value : data[at + part] + value;
      }
    }
  }
  return { rows, cols, data, field };
}

/** The entries of a dense matrix that are not zero. */
export function fromDense(A: DenseMatrix<ArrayLike<number>>): CsrMatrix {
  const { rows, cols, field = "real" } = A;
  const parts = partsOf(field);
  const isStored = (at: number): boolean =>
    A.data[at * parts] !== 0 || A.data[at * parts + parts - 1] !== 0;
  let count = 0;
  for (let at = 0; at < rows * cols; at++) if (isStored(at)) count++;

  const indptr = allocateArray(Int32Array, rows + 1, "a sparse matrix");
  const indices = allocateArray(Int32Array, count, "a sparse matrix");
  const data = allocateArray(Float64Array, count * parts, "a sparse matrix");
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0, at = i; j < cols; j++, at += rows) {
      if (!isStored(at)) continue;
      for (let part = 0; part < parts; part++) data[k * parts + part] = A.data[at * parts + part];
      indices[k++] = j;
    }
    indptr[i + 1] = k;
  }
  return { rows, cols, indptr, indices, data, field };
}

/** Whether each row of a valid CSR matrix is sorted and has no duplicates. @internal */
export function hasRisingRows({ rows, indptr, indices }: CsrLike): boolean {
  for (let i = 0, k = 0; i < rows; i++) {
    for (let before = -1, end = indptr[i + 1]; k < end; k++) {
      const j = indices[k];
      if (j <= before) return false;
      before = j;
    }
  }
  return true;
}

function isTyped(A: CsrLike): A is CsrMatrix {
  const { indptr, indices, data } = A;
  return (
    indptr instanceof Int32Array && indices instanceof Int32Array && data instanceof Float64Array
  );
}

/**
 * A valid CSR matrix in typed arrays, with sorted rows and no duplicates: `A` itself if it is one
 * already.
 */
export function sorted(A: CsrLike): CsrMatrix {
  if (isTyped(A) && hasRisingRows(A)) return A;
  const { rows, cols, indptr, indices, data, field } = A;
  const row = allocateArray(Int32Array, indices.length, "a sparse matrix");
  for (let i = 0; i < rows; i++) row.fill(i, indptr[i], indptr[i + 1]);
  return fromTriplets({ rows, cols, row, col: indices, data, field });
}
