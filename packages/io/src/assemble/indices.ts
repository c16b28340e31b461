import { allocateArray, type CsrMatrix, type Field, partsOf } from "@orthoblock/core";
import { FormatError } from "../errors.js";
import { assembleSparse, checkSparseSize } from "./sparse.js";

/** A sparse matrix as a file lists it, with indices that are not checked yet. */
export interface Listing {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly row: ArrayLike<number>;
  readonly col: ArrayLike<number>;
  readonly data: Float64Array;
}

/** Why an index that counts from `base` is refused. */
export function outOfRange(
  axis: "row" | "column",
  index: number,
  { rows, cols }: { readonly rows: number; readonly cols: number },
  base: number = 1,
): string {
  const reason = index < base ? `(indices start at ${base})` : `in a ${rows}×${cols} matrix`;
  return `index out of range: ${axis} ${index} ${reason}`;
}

/** For each of `count` entries, the row or column whose range of `pointers` holds it. */
export function ownersOf(
  pointers: ArrayLike<number>,
  owners: number,
  count: number,
  base: number = 0,
): Int32Array {
  const first = pointers[0];
  const last = pointers[owners];
  if (pointers.length !== owners + 1) {
    throw new FormatError(`there are ${pointers.length} pointers, and ${owners + 1} are needed`);
  }
  if (first !== base || last !== count + base) {
    throw new FormatError(
      `the pointers run from ${first} to ${last}, not from ${base} to ${count + base}`,
    );
  }
  const owner = allocateArray(Int32Array, count, "a sparse matrix");
  for (let i = 0; i < owners; i++) {
    const [from, to] = [pointers[i], pointers[i + 1]];
    if (!(Number.isInteger(to) && from <= to)) {
      throw new FormatError(`pointer ${i + 2} is ${to}, after ${from}`);
    }
    for (let k = from - base, end = Math.min(to - base, count); k < end; k++) owner[k] = i;
  }
  return owner;
}

function checkedIndices(listing: Listing, axis: "row" | "column", base: number): Int32Array {
  const [given, size] = axis === "row" ? [listing.row, listing.rows] : [listing.col, listing.cols];
  const indices =
    given instanceof Int32Array
      ? given
      : allocateArray(Int32Array, given.length, "a sparse matrix");
  for (let k = 0; k < given.length; k++) {
    const index = given[k] - base;
    if (!(Number.isInteger(index) && index >= 0 && index < size)) {
      throw new FormatError(`entry ${k + 1}: ${outOfRange(axis, given[k], listing, base)}`);
    }
    indices[k] = index;
  }
  return indices;
}

/** The matrix of a listing whose indices count from `base`. Its arrays are overwritten. */
export function fromListing(listing: Listing, base: number = 0): CsrMatrix {
  const { rows, cols, field, data } = listing;
  const count = data.length / partsOf(field);
  if (listing.row.length !== count || listing.col.length !== count) {
    const indices = `${listing.row.length} row and ${listing.col.length} column indices`;
    throw new FormatError(`there are ${indices} for ${count} values`);
  }
  checkSparseSize(rows, cols, count, partsOf(field));
  const [row, col] = [
    checkedIndices(listing, "row", base),
    checkedIndices(listing, "column", base),
  ];
  return assembleSparse({ rows, cols, field, row, col, data }, count, "general");
}
