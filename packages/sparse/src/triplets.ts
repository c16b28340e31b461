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

/** A matrix's places, in the order of the triplets that gave them. */
export interface TripletPattern {
  /** The matrix with these values, one for each triplet. All such matrices share `indptr` and `indices`. */
  fill(data: ArrayLike<number>, field?: Field): CsrMatrix;
}

const WHAT: string = "a sparse matrix";
/** Longer rows are not sorted by insertion. */
const SHORT_ROW: number = 48;

function refuseIndices({ rows, cols, row, col }: Omit<Triplets, "data">, k: number): never {
  const place = `(${row[k]}, ${col[k]})`;
  throw new InputError(
    `triplet ${k} has the indices ${place}, outside a sparse ${rows}×${cols} matrix`,
  );
}

/** The loops stay fast by seeing one type of array. What does not fit becomes −1. */
function narrowed(indices: ArrayLike<number>): Int32Array {
  if (indices instanceof Int32Array) return indices;
  const narrow = allocateArray(Int32Array, indices.length, WHAT);
  for (let k = 0; k < narrow.length; k++)
    narrow[k] = indices[k] === (indices[k] | 0) ? indices[k] : -1;
  return narrow;
}

function widened(values: ArrayLike<number>): Float64Array {
  if (values instanceof Float64Array) return values;
  const wide = allocateArray(Float64Array, values.length, WHAT);
  wide.set(values);
  return wide;
}

/** Counts the entries of row i in `starts[i + 2]`. It returns the first triplet out of range, or −1. */
function countRows(row: Int32Array, col: Int32Array, cols: number, starts: Int32Array): number {
  const rows = starts.length - 2;
  for (let k = 0; k < row.length; k++) {
    const i = row[k];
    const j = col[k];
    if ((i | j) < 0 || i >= rows || j >= cols) return k;
    starts[i + 2]++;
  }
  return -1;
}

function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

/** Puts each entry at the next place of its row. That moves each start on to the row's end. */
function scatter(
  row: Int32Array,
  col: Int32Array,
  values: Float64Array,
  { indptr, indices, data }: CsrMatrix,
): void {
  for (let k = 0; k < row.length; k++) {
    const p = indptr[row[k] + 1]++;
    indices[p] = col[k];
    data[p] = values[k];
  }
}

/** Sorts the entries from `from` up to `to` by column, keeping the order of duplicates. */
function sortLongRow({ indices, data }: CsrMatrix, from: number, to: number): void {
  const keys = new BigUint64Array(to - from);
  const halves = new Uint32Array(keys.buffer);
  keys[0] = 1n;
  const [low, high] = halves[0] === 1 ? [0, 1] : [1, 0];
  for (let k = 0; k < keys.length; k++) {
    halves[2 * k + high] = indices[from + k];
    halves[2 * k + low] = k;
  }
  keys.sort();
  const values = data.slice(from, to);
  for (let k = 0; k < keys.length; k++) {
    indices[from + k] = halves[2 * k + high];
    data[from + k] = values[halves[2 * k + low]];
  }
}

/** Sorts each row by insertion, sums its duplicates in their given order, and closes the gaps. */
function mergeRows(A: CsrMatrix): void {
  const { rows, indptr, indices, data } = A;
  for (let i = 0, p = 0, count = 0; i < rows; i++) {
    const first = count;
    const end = indptr[i + 1];
    let isSorted = end - p <= SHORT_ROW;
    for (let last = -1; p < end; p++) {
      if (!isSorted && indices[p] < last && count - first > SHORT_ROW) {
        // What is merged so far goes back in front of the rest.
        const from = p - (count - first);
        indices.copyWithin(from, first, count);
        data.copyWithin(from, first, count);
        sortLongRow(A, from, end);
        p = from;
        count = first;
        last = -1;
        isSorted = true;
      }
      const j = indices[p];
      const value = data[p];
      let at = count;
      if (j > last) last = j;
      else {
        while (at > first && indices[at - 1] > j) at--;
        if (at > first && indices[at - 1] === j) {
          data[at - 1] += value;
          continue;
        }
        for (let q = count; q > at; q--) {
          indices[q] = indices[q - 1];
          data[q] = data[q - 1];
        }
      }
      indices[at] = j;
      data[at] = value;
      count++;
    }
    indptr[i + 1] = count;
  }
}

/** The real matrix of these values at these places. */
function assembled(places: Omit<Triplets, "data">, values: Float64Array): CsrMatrix {
  const { rows, cols } = places;
  const [row, col] = [narrowed(places.row), narrowed(places.col)];
  const starts = allocateArray(Int32Array, rows + 2, `a sparse ${rows}×${cols} matrix`);
  const stray = countRows(row, col, cols, starts);
  if (stray >= 0) refuseIndices(places, stray);
  accumulate(starts);
  const indptr = starts.subarray(0, rows + 1);
  const [indices, data] = [
    allocateArray(Int32Array, row.length, WHAT),
    allocateArray(Float64Array, row.length, WHAT),
  ];
  const A: CsrMatrix = { rows, cols, indptr, indices, data, field: "real" };
  scatter(row, col, values, A);
  mergeRows(A);
  return { ...A, indices: indices.subarray(0, indptr[rows]), data: data.subarray(0, indptr[rows]) };
}

function checkLengths(rows: number, cols: number, values: number): void {
  if (cols === rows && values === rows) return;
  throw new InputError(`the triplets have ${rows} rows, ${cols} columns and ${values} values`);
}

/** For each triplet, the stored entry of A that it belongs to. */
function slotsIn({ indptr, indices }: CsrMatrix, row: Int32Array, col: Int32Array): Int32Array {
  const slots = allocateArray(Int32Array, row.length, WHAT);
  for (let k = 0; k < row.length; k++) {
    let low = indptr[row[k]];
    for (let high = indptr[row[k] + 1] - 1; low < high; ) {
      const middle = (low + high) >>> 1;
      if (indices[middle] < col[k]) low = middle + 1;
      else high = middle;
    }
    slots[k] = low;
  }
  return slots;
}

function addToSlots(
  data: Float64Array,
  slots: Int32Array,
  values: Float64Array,
  parts: number,
): void {
  for (let part = 0; part < parts; part++) {
    for (let k = 0; k < slots.length; k++)
      data[parts * slots[k] + part] += values[parts * k + part];
  }
}

/** Sorts these places once, for matrices that differ only in their values. */
export function tripletPattern(places: Omit<Triplets, "data" | "field">): TripletPattern {
  const count = places.row.length;
  checkLengths(count, places.col.length, count);
  const A = assembled(places, allocateArray(Float64Array, count, WHAT));
  const slots = slotsIn(A, narrowed(places.row), narrowed(places.col));
  const { rows, cols, indptr } = A;
  const indices = A.indices.slice();
  return {
    fill(values, field = "real"): CsrMatrix {
      const parts = partsOf(field);
      checkLengths(count, count, values.length / parts);
      // Adding to +0 would lose the sign of −0.
      const data = allocateArray(Float64Array, parts * indices.length, WHAT).fill(-0);
      addToSlots(data, slots, widened(values), parts);
      return { rows, cols, indptr, indices, data, field };
    },
  };
}

/** The CSR matrix of these entries, each row sorted. Duplicates are summed, and zeros are kept. */
export function fromTriplets(triplets: Triplets): CsrMatrix {
  const { row, col, data, field } = triplets;
  checkLengths(row.length, col.length, data.length / partsOf(field));
  return field === "complex"
    ? tripletPattern(triplets).fill(data, field)
    : assembled(triplets, widened(data));
}
