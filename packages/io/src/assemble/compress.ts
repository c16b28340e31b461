import { allocateArray, type CsrMatrix, type Field, partsOf } from "@orthoblock/core";

/** Entries in any order, with valid indices from 0, in arrays that may be overwritten. */
export interface Entries {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly row: Int32Array;
  readonly col: Int32Array;
  readonly data: Float64Array;
}

const WHAT: string = "a sparse matrix";

/** Rows up to this length are sorted by insertion. */
const SHORT_ROW: number = 48;

/** Returns the row pointers, and overwrites each entry's row with its place in row order. */
function assignPlaces(row: Int32Array, rows: number): Int32Array {
  const starts = allocateArray(Int32Array, rows + 2, WHAT);
  for (let k = 0; k < row.length; k++) starts[row[k] + 2]++;
  for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
  for (let k = 0; k < row.length; k++) row[k] = starts[row[k] + 1]++;
  return starts.subarray(0, rows + 1);
}

function isIdentity(places: Int32Array): boolean {
  for (let k = 0; k < places.length; k++) if (places[k] !== k) return false;
  return true;
}

/** Moves item k to `places[k]`, one 32-bit word of it at a time, so that `spare` is all it needs. */
function permute(items: Int32Array | Float64Array, places: Int32Array, spare: Int32Array): void {
  const words = new Int32Array(items.buffer, items.byteOffset, items.byteLength / 4);
  const count = places.length;
  const width = (words.length / count) | 0;
  for (let word = 0; word < width; word++) {
    for (let k = 0, at = word; k < count; k++, at += width) spare[places[k]] = words[at];
    for (let k = 0, at = word; k < count; k++, at += width) words[at] = spare[k];
  }
}

function sortShortRow(col: Int32Array, data: Float64Array, from: number, to: number): void {
  for (let k = from + 1; k < to; k++) {
    const j = col[k];
    const value = data[k];
    let at = k;
    for (; at > from && col[at - 1] > j; at--) {
      col[at] = col[at - 1];
      data[at] = data[at - 1];
    }
    col[at] = j;
    data[at] = value;
  }
}

/** Stable, so that duplicates are summed in the file's order. */
function sortRow({ col, data }: Entries, parts: number, from: number, to: number): void {
  if (parts === 1 && to - from <= SHORT_ROW) {
    sortShortRow(col, data, from, to);
    return;
  }
  const [oldCol, oldData] = [col.slice(from, to), data.slice(from * parts, to * parts)];
  const order = oldCol
    .map((_: number, k: number): number => k)
    .sort((a: number, b: number): number => oldCol[a] - oldCol[b] || a - b);
  for (let k = 0; k < order.length; k++) {
    col[from + k] = oldCol[order[k]];
    for (let p = 0; p < parts; p++) data[(from + k) * parts + p] = oldData[order[k] * parts + p];
  }
}

/** Sorts each row and sums its duplicates, and returns how many entries are left. */
function tidyRows(entries: Entries, indptr: Int32Array): number {
  const { rows, col, data } = entries;
  const parts = partsOf(entries.field);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    const from = indptr[i];
    const to = indptr[i + 1];
    indptr[i] = count;
    let rising = from + 1;
    while (rising < to && col[rising - 1] < col[rising]) rising++;
    if (rising < to) sortRow(entries, parts, from, to);
    else if (count === from) {
      count = to;
      continue;
    }
    for (let k = from; k < to; k++) {
      const repeats = k > from && col[count - 1] === col[k];
      if (!repeats) col[count++] = col[k];
      for (let p = 0, at = (count - 1) * parts; p < parts; p++, at++) {
        data[at] = repeats ? data[at] + data[k * parts + p] : data[k * parts + p];
      }
    }
  }
  indptr[rows] = count;
  return count;
}

/**
 * The CSR matrix of these entries, with sorted rows and duplicates summed. Unlike `fromTriplets` it
 * builds the result in the entries' own arrays, which is what lets a file load in twice its memory.
 */
export function compress(entries: Entries): CsrMatrix {
  const { rows, cols, field, row: places, col, data } = entries;
  const indptr = assignPlaces(places, rows);
  if (!isIdentity(places)) {
    const spare = allocateArray(Int32Array, places.length, WHAT);
    permute(col, places, spare);
    permute(data, places, spare);
  }
  const count = tidyRows(entries, indptr);
  const stored = {
    indices: col.subarray(0, count),
    data: data.subarray(0, count * partsOf(field)),
  };
  return { rows, cols, indptr, ...stored, field };
}
