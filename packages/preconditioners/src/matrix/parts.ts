// Parts of a square matrix with sorted rows.
import { type CsrMatrix, type Field, partsOf } from "@orthoblock/core";
import { allocateCsr, naturalOrder } from "@orthoblock/sparse";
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
  return weighted(A, (i, j) => ((shape === "lower" ? j < i : j > i) ? 1 : 0));
}

/** Both strict triangles of A with their row pointers; indices and values are still to be set. */
export function emptyTriangles(A: CsrMatrix): Record<"lower" | "upper", CsrMatrix> {
  const { rows, indptr, indices, field } = A;
  const [lower, upper] = [new Int32Array(rows + 1), new Int32Array(rows + 1)];
  for (let i = 0; i < rows; i++) {
    const end = indptr[i + 1];
    let k = indptr[i];
    while (k < end && indices[k] < i) k++;
    lower[i + 1] = lower[i] + k - indptr[i];
    if (k < end && indices[k] === i) k++;
    upper[i + 1] = upper[i] + end - k;
  }
  return { lower: allocateCsr(lower, rows, field), upper: allocateCsr(upper, rows, field) };
}

/** Multiplies each row, or each column, of T by its factor, in place. */
export function scaleInPlace(T: CsrMatrix, factors: Float64Array, by: "row" | "column"): CsrMatrix {
  const entries = entriesOf(T.field);
  for (let i = 0; i < T.rows; i++) {
    for (let k = T.indptr[i]; k < T.indptr[i + 1]; k++) {
      entries.multiply(T.data, k, factors, by === "row" ? i : T.indices[k]);
    }
  }
  return T;
}
