// Parts of a square matrix with sorted rows.
import { allocateArray, type CsrMatrix, type Field, partsOf } from "@orthoblock/core";
import { naturalOrder } from "@orthoblock/sparse";
import { entriesOf } from "./entries.js";
import { RowBuilder } from "./row-builder.js";

/** Each aᵢⱼ times `weight(i, j)`, without the entries of weight zero. */
export function weighted(A: CsrMatrix, weight: (i: number, j: number) => number): CsrMatrix {
  const { rows, indptr, indices, data } = A;
  const result = new RowBuilder(rows, A.field, indices.length);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const factor = weight(i, indices[k]);
      if (factor !== 0) result.addFrom(indices[k], data, k, factor);
    }
    result.endRow();
  }
  return result.finish();
}

/** The matrix with `data[i]` in row i and column `columns[i]`, by default on the diagonal. */
export function oneEntryPerRow(data: Float64Array, field?: Field, columns?: Int32Array): CsrMatrix {
  const rows = data.length / partsOf(field);
  const indptr = naturalOrder(rows + 1);
  return { rows, cols: rows, indptr, indices: columns ?? indptr.subarray(0, rows), data, field };
}

/** The diagonal, with zeros where A stores nothing. */
export function diagonalOf({ rows, indptr, indices, data, field }: CsrMatrix): Float64Array {
  const entries = entriesOf(field);
  const diagonal = new Float64Array(rows * entries.parts);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      if (indices[k] === i) entries.copy(diagonal, i, data, k);
    }
  }
  return diagonal;
}

/** The entries strictly below, or strictly above, the diagonal. */
export function strictTriangle(A: CsrMatrix, shape: "lower" | "upper"): CsrMatrix {
  const { rows, field } = A;
  const entries = entriesOf(field);
  const indptr = trianglePointers(A, shape === "lower" ? -1 : 1);
  const indices = allocateArray(Int32Array, indptr[rows], "the preconditioner");
  const data = allocateArray(Float64Array, indptr[rows] * entries.parts, "the preconditioner");
  const triangle = { rows, cols: rows, indptr, indices, data, field };
  copyRowEnds(triangle, A, shape === "lower" ? 0 : 1);
  return triangle;
}

/** Row pointers for the entries whose column minus row has this sign. */
function trianglePointers({ rows, indptr, indices }: CsrMatrix, sign: number): Int32Array {
  const pointers = new Int32Array(rows + 1);
  for (let i = 0, count = 0; i < rows; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      if (Math.imul(indices[k] - i, sign) > 0) count++;
    }
    pointers[i + 1] = count;
  }
  return pointers;
}

/** Fills each row of `target` from the front (0) or the back (1) of that row of A. */
function copyRowEnds(target: CsrMatrix, A: CsrMatrix, back: 0 | 1): void {
  const { rows, indptr, indices, data, field } = target;
  const entries = entriesOf(field);
  for (let i = 0; i < rows; i++) {
    const offset = A.indptr[i + back] - indptr[i + back];
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      indices[k] = A.indices[k + offset];
      entries.copy(data, k, A.data, k + offset);
    }
  }
}
