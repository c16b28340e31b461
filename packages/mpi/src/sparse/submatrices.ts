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

function rowsWhere(A: CsrMatrix, holds: (start: number, end: number) => boolean): SomeRows {
  const { indptr, rows: count } = A;
  const found: number[] = [];
  for (let i = 0; i < count; i++) if (holds(indptr[i], indptr[i + 1])) found.push(i);
  const rows = Int32Array.from(found);
  return { rows, A: rowsAt(A, rows) };
}

/** The rows that have a column which is `wanted`. */
export function rowsWith(A: CsrMatrix, wanted: (col: number) => boolean): SomeRows {
  const { indices } = A;
  return rowsWhere(A, (start, end) => {
    for (let k = start; k < end; k++) if (wanted(indices[k])) return true;
    return false;
  });
}

/** Of sorted rows that begin with the global row `first`, those that reach outside the diagonal block. */
export function borderRows(A: CsrMatrix, first: number): SomeRows {
  const [{ indices }, past] = [A, first + A.rows];
  return rowsWhere(
    A,
    (start, end) => start < end && (indices[start] < first || indices[end - 1] >= past),
  );
}

function subtract(values: Int32Array, amount: number): void {
  for (let k = 0, { length } = values; k < length; k++) values[k] -= amount;
}

/** The square block on the diagonal of sorted rows that begin with the global row `first`. */
export function diagonalBlock(
  A: CsrMatrix,
  first: number,
  border: Int32Array = borderRows(A, first).rows,
): CsrMatrix {
  const { rows, indptr: from, indices: columns } = A;
  const parts = partsOf(A.field);
  const result = { ...emptyLike(A, rows, columns.length), cols: rows };
  const { indptr, indices, data } = result;
  // Few entries are left out, so those between them move in runs.
  let [runStart, dropped, row] = [0, 0, 0];
  const endRun = (end: number): void => {
    data.set(A.data.subarray(runStart * parts, end * parts), (runStart - dropped) * parts);
    indices.set(columns.subarray(runStart, end), runStart - dropped);
  };
  for (const i of border) {
    for (; row <= i; row++) indptr[row] = from[row] - dropped;
    for (let k = from[i]; k < from[i + 1]; k++) {
      if (columns[k] >= first && columns[k] < first + rows) continue;
      if (k > runStart) endRun(k);
      runStart = k + 1;
      dropped++;
    }
  }
  endRun(columns.length);
  indptr.set(from.subarray(row), row);
  subtract(indptr.subarray(row), dropped);
  if (first > 0) subtract(indices, first);
  return trimmed(result);
}
