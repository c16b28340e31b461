// Pieces of a rank's rows, whose columns have global numbers.
import { type CsrMatrix, partsOf } from "@orthoblock/core";
import type { RowTable } from "./row-table.js";

/** Some rows of a larger matrix: row k of `A` is its row `rows[k]`. */
export interface SomeRows {
  readonly rows: Int32Array;
  readonly A: CsrMatrix;
}

function emptyLike({ cols, field }: CsrMatrix, rows: number, entries: number): CsrMatrix {
  const [indptr, indices] = [new Int32Array(rows + 1), new Int32Array(entries)];
  return { rows, cols, indptr, indices, data: new Float64Array(entries * partsOf(field)), field };
}

function trimmed(A: CsrMatrix): CsrMatrix {
  const entries = A.indptr[A.rows];
  return {
    ...A,
    indices: A.indices.subarray(0, entries),
    data: A.data.subarray(0, entries * partsOf(A.field)),
  };
}

/** These rows of A, in this order. A negative number stands for an empty row. */
export function rowsAt(A: CsrMatrix, rows: Int32Array): CsrMatrix {
  const parts = partsOf(A.field);
  const entries = rows.reduce((sum, i) => sum + (i < 0 ? 0 : A.indptr[i + 1] - A.indptr[i]), 0);
  const result = emptyLike(A, rows.length, entries);
  const { indptr, indices, data } = result;
  for (let r = 0, at = 0; r < rows.length; indptr[++r] = at) {
    if (rows[r] < 0) continue;
    for (let k = A.indptr[rows[r]], end = A.indptr[rows[r] + 1]; k < end; k++, at++) {
      indices[at] = A.indices[k];
      for (let p = 0; p < parts; p++) data[at * parts + p] = A.data[k * parts + p];
    }
  }
  return result;
}

/** The matrices one above the other. */
export function above(top: CsrMatrix, ...others: CsrMatrix[]): CsrMatrix {
  const all = [top, ...others];
  const total = (count: (A: CsrMatrix) => number): number =>
    all.reduce((sum, A) => sum + count(A), 0);
  const result = emptyLike(
    top,
    total((A) => A.rows),
    total((A) => A.indices.length),
  );
  let row = 0;
  for (const A of all) {
    const at = result.indptr[row];
    result.indices.set(A.indices, at);
    result.data.set(A.data, at * partsOf(A.field));
    for (let i = 1; i <= A.rows; i++) result.indptr[++row] = at + A.indptr[i];
  }
  return result;
}

/** The columns that `places` has, at their places among `cols`. */
export function columnsAt(A: CsrMatrix, places: RowTable, cols: number): CsrMatrix {
  const parts = partsOf(A.field);
  const result = { ...emptyLike(A, A.rows, A.indices.length), cols };
  const { indptr, indices, data } = result;
  for (let i = 0, at = 0; i < A.rows; indptr[++i] = at) {
    for (let k = A.indptr[i], end = A.indptr[i + 1]; k < end; k++) {
      const place = places.get(A.indices[k]);
      if (place < 0) continue;
      for (let p = 0; p < parts; p++) data[at * parts + p] = A.data[k * parts + p];
      indices[at++] = place;
    }
  }
  return trimmed(result);
}

/** The square block on the diagonal of rows that begin with the global row `first`. */
export function diagonalBlock(A: CsrMatrix, first: number): CsrMatrix {
  const { rows } = A;
  const parts = partsOf(A.field);
  const result = { ...emptyLike(A, rows, A.indices.length), cols: rows };
  const { indptr, indices, data } = result;
  for (let i = 0, at = 0; i < rows; indptr[++i] = at) {
    for (let k = A.indptr[i], end = A.indptr[i + 1]; k < end; k++) {
      const place = A.indices[k] - first;
      if (place < 0 || place >= rows) continue;
      data[at * parts] = A.data[k * parts];
      if (parts === 2) data[2 * at + 1] = A.data[2 * k + 1];
      indices[at++] = place;
    }
  }
  return trimmed(result);
}

/** The rows whose first or last column is `wanted`. For sorted rows that finds all that leave a range. */
export function rowsEndingIn(A: CsrMatrix, wanted: (col: number) => boolean): SomeRows {
  const { indptr, indices } = A;
  const found: number[] = [];
  for (let i = 0; i < A.rows; i++) {
    if (
      indptr[i] < indptr[i + 1] &&
      (wanted(indices[indptr[i]]) || wanted(indices[indptr[i + 1] - 1]))
    )
      found.push(i);
  }
  const rows = Int32Array.from(found);
  return { rows, A: rowsAt(A, rows) };
}

export function withoutEmptyRows(A: CsrMatrix): SomeRows {
  return rowsEndingIn(A, () => true);
}
