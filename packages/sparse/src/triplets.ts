import { allocateArray, type CsrMatrix, type Field, InputError, partsOf } from "@orthoblock/core";

/** Entries in any order: entry k lies at (`row[k]`, `col[k]`), counting from 0. */
export interface Triplets {
  readonly rows: number;
  readonly cols: number;
  readonly row: ArrayLike<number>;
  readonly col: ArrayLike<number>;
  readonly data: ArrayLike<number>;
  readonly field?: Field;
}

/** The positions of the entries, grouped by row, and where each row starts. */
function groupByRow({ rows, cols, row, col }: Triplets): { order: Int32Array; starts: Int32Array } {
  const what = `a sparse ${rows}×${cols} matrix`;
  const starts = allocateArray(Int32Array, rows + 2, what);
  for (let k = 0; k < row.length; k++) {
    const [i, j] = [row[k], col[k]];
    if (!(i === i >>> 0 && i < rows && j === j >>> 0 && j < cols)) {
      throw new InputError(`triplet ${k} has the indices (${i}, ${j}), outside ${what}`);
    }
    starts[i + 2]++;
  }
  for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
  const order = allocateArray(Int32Array, row.length, what);
  for (let k = 0; k < row.length; k++) order[starts[row[k] + 1]++] = k;
  return { order, starts: starts.subarray(0, rows + 1) };
}

function sortByColumn(order: Int32Array, from: number, to: number, col: ArrayLike<number>): void {
  for (let p = from + 1; p < to; p++) {
    if (col[order[p]] >= col[order[p - 1]]) continue;
    order.subarray(from, to).sort((a, b) => col[a] - col[b] || a - b);
    return;
  }
}

/** The CSR matrix of these entries, each row sorted. Duplicates are summed, and zeros are kept. */
export function fromTriplets(triplets: Triplets): CsrMatrix {
  const { rows, cols, row, col, data: values, field = "real" } = triplets;
  const parts = partsOf(field);
  if (col.length !== row.length || values.length !== row.length * parts) {
    const lengths = `${row.length} rows, ${col.length} columns and ${values.length / parts} values`;
    throw new InputError(`the triplets have ${lengths}`);
  }
  const { order, starts: indptr } = groupByRow(triplets);
  const indices = allocateArray(Int32Array, row.length, "a sparse matrix");
  const data = allocateArray(Float64Array, values.length, "a sparse matrix");
  let count = 0;
  for (let i = 0; i < rows; i++) {
    const [from, to] = [indptr[i], indptr[i + 1]];
    sortByColumn(order, from, to, col);
    indptr[i] = count;
    for (let p = from; p < to; p++) {
      const k = order[p];
      const repeats = p > from && indices[count - 1] === col[k];
      if (!repeats) indices[count++] = col[k];
      for (let part = 0, at = (count - 1) * parts; part < parts; part++, at++) {
        data[at] = repeats ? data[at] + values[k * parts + part] : values[k * parts + part];
      }
    }
  }
  indptr[rows] = count;
  const stored = { indices: indices.subarray(0, count), data: data.subarray(0, count * parts) };
  return { rows, cols, indptr, ...stored, field };
}
