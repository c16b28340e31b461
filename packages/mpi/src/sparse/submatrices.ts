// Pieces of a rank's rows, whose columns have global numbers.
import { type CsrLike, type CsrMatrix, InputError, partsOf } from "@orthoblock/core";
import { naturalOrder, sorted, transposed } from "@orthoblock/sparse";
import type { Layout } from "../space/layout.js";
import { distinct, RowTable } from "./row-table.js";

/** Some rows of a larger matrix: row k of `A` is its row `rows[k]`. */
export interface SomeRows {
  readonly rows: Int32Array;
  readonly A: CsrMatrix;
}

/** This rank's rows of a matrix, in typed arrays and sorted. */
export function ownRows(range: Layout, A: CsrLike, domain: Layout = range): CsrMatrix {
  if (A.rows === range.rows && A.cols === domain.total) return sorted(A);
  const [wanted, got] = [`${range.rows}×${domain.total}`, `${A.rows}×${A.cols}`];
  throw new InputError(`this rank's part of the matrix must be ${wanted}, but it is ${got}`);
}

/** The matrix that adds row k of its operand to row `places[k]` of `rows`. */
export function scatterMatrix(rows: number, places: Int32Array): CsrMatrix {
  const { length } = places;
  const [indptr, data] = [naturalOrder(length + 1), new Float64Array(length).fill(1)];
  return transposed({ rows: length, cols: rows, indptr, indices: places, data });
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

/** Of sorted rows, those that reach outside the rank's own columns. */
function borderRows(
  { rows, indptr, indices }: CsrMatrix,
  { first, rows: cols }: Layout,
): Int32Array {
  const found: number[] = [];
  for (let i = 0; i < rows; i++) {
    const start = indptr[i];
    const end = indptr[i + 1];
    if (start < end && (indices[start] < first || indices[end - 1] >= first + cols)) found.push(i);
  }
  return Int32Array.from(found);
}

/** A rank's rows, cut in two. */
export interface Split {
  /** The entries in the rank's own columns. */
  readonly diagonal: CsrMatrix;
  /** The other columns that have entries, rising, and those entries. */
  readonly ghosts: Int32Array;
  readonly coupling: CsrMatrix;
}

/** Splits sorted rows. `domain` tells which columns are the rank's own. */
export function split(A: CsrMatrix, domain: Layout): Split {
  const border = borderRows(A, domain);
  const reaching = rowsAt(A, border);
  const ghosts = distinct(reaching.indices.filter((col) => !domain.holds(col)));
  const short = columnsAt(reaching, RowTable.placesIn(ghosts), ghosts.length);
  const indptr = new Int32Array(A.rows + 1);
  for (let r = 0; r < border.length; r++) {
    indptr.fill(short.indptr[r + 1], border[r] + 1, (border[r + 1] ?? A.rows) + 1);
  }
  const coupling = { ...short, rows: A.rows, indptr };
  return { diagonal: diagonalBlock(A, domain, border), ghosts, coupling };
}

function subtract(values: Int32Array, amount: number): void {
  for (let k = 0, { length } = values; k < length; k++) values[k] -= amount;
}

/** The entries of sorted rows in the rank's own columns. */
export function diagonalBlock(
  A: CsrMatrix,
  domain: Layout,
  border: Int32Array = borderRows(A, domain),
): CsrMatrix {
  const { first } = domain;
  const { rows, indptr: from, indices: columns } = A;
  const parts = partsOf(A.field);
  const result = { ...emptyLike(A, rows, columns.length), cols: domain.rows };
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
      if (domain.holds(columns[k])) continue;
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
