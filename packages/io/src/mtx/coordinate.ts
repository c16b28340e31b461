import { type CsrMatrix, type Matrix, requireMemory } from "@orthoblock/core";
import { fromTriplets, type Triplets } from "@orthoblock/sparse";
import { FormatError, place } from "../errors.js";
import { findNonFinite } from "../finite.js";
import { grow } from "../grow.js";
import { MAX_COUNT } from "../reader.js";
import type { Cursor } from "../text/cursor.js";
import type { Body } from "./body.js";
import type { Header } from "./header.js";
import { readInteger } from "./tokens.js";
import { Values } from "./values.js";

/** CSR spends memory on empty rows too, so a file of a few bytes could otherwise take gigabytes. */
const MAX_EMPTY_ROWS: number = 2 ** 25;

function isStored({ indptr, indices }: CsrMatrix, i: number, j: number): boolean {
  let low = indptr[i];
  for (let high = indptr[i + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < indptr[i + 1] && indices[low] === j;
}

/** An entry listed on both sides of the diagonal could mean one value or the sum of two. */
function refuseMirroredPairs(listed: Triplets, symmetry: string): void {
  const A = fromTriplets(listed);
  for (let k = 0; k < listed.row.length; k++) {
    const i = listed.row[k];
    const j = listed.col[k];
    if (i === j || !isStored(A, j, i)) continue;
    throw new FormatError(
      `a ${symmetry} file lists both ${place(i, j)} and ${place(j, i)}; ` +
        "keep one triangle, or say general in the banner",
    );
  }
}

/** Entries with their indices, in any order. */
export class CoordinateBody implements Body {
  private readonly values: Values;
  private row: Int32Array = new Int32Array(0);
  private col: Int32Array = new Int32Array(0);
  private above: number = 0;
  private below: number = 0;

  constructor(
    readonly header: Header,
    sizeLine: Cursor,
  ) {
    const { rows, cols, count, symmetry } = header;
    this.values = new Values(header);
    const mostEntries = symmetry === "general" ? count : 2 * count;
    if (rows - mostEntries > MAX_EMPTY_ROWS) {
      throw sizeLine.fault(`more than ${MAX_EMPTY_ROWS} of the ${rows} rows would be empty`);
    }
    // The triplets, their sorting order and the CSR arrays exist at the same time.
    const bytes = 4 * rows + mostEntries * (16 + 16 * this.values.parts);
    requireMemory(bytes, `the declared ${rows}×${cols} matrix of ${count} entries`);
  }

  readEntry(cursor: Cursor, k: number): void {
    const { rows, cols, count, isVector } = this.header;
    const i = readInteger(cursor, "row index");
    const j = isVector ? 1 : readInteger(cursor, "column index");
    if (i < 1 || i > rows) throw this.outOfRange(cursor, "row", i);
    if (j < 1 || j > cols) throw this.outOfRange(cursor, "column", j);
    this.values.read(cursor, k, i === j);
    if (k === this.row.length) this.reserve(k + 1, count);
    this.row[k] = i - 1;
    this.col[k] = j - 1;
    if (i < j) this.above++;
    if (i > j) this.below++;
  }

  assemble(): Matrix {
    const { symmetry } = this.header;
    if (symmetry !== "general") {
      if (this.above > 0 && this.below > 0) refuseMirroredPairs(this.triplets(), symmetry);
      this.appendMirrored();
    }
    const A = fromTriplets(this.triplets());
    const overflow = findNonFinite(A);
    if (overflow) throw new FormatError(`${overflow} once its duplicates are summed`);
    return A;
  }

  private outOfRange(cursor: Cursor, axis: string, index: number): FormatError {
    const { rows, cols } = this.header;
    const reason = index < 1 ? "(indices start at 1)" : `in a ${rows}×${cols} matrix`;
    return cursor.fault(`index out of range: ${axis} ${index} ${reason}`);
  }

  private reserve(needed: number, declared: number): void {
    this.row = grow(this.row, needed, declared);
    this.col = grow(this.col, needed, declared);
  }

  private triplets(): Triplets {
    const { rows, cols, field } = this.header;
    return { rows, cols, row: this.row, col: this.col, data: this.values.data, field };
  }

  private appendMirrored(): void {
    const { values } = this;
    const { count } = this.header;
    const total = count + this.above + this.below;
    if (total > MAX_COUNT) {
      throw new FormatError(`both triangles have ${total} entries, and the limit is ${MAX_COUNT}`);
    }
    this.reserve(total, total);
    values.data = grow(values.data, total * values.parts, total * values.parts);
    const { row, col } = this;
    for (let k = 0, to = count; k < count; k++) {
      if (row[k] === col[k]) continue;
      row[to] = col[k];
      col[to] = row[k];
      values.mirror(k, values.data, to++);
    }
  }
}
