import { allocateArray, type CsrMatrix, type Field } from "@orthoblock/core";
import { type Entries, entriesOf } from "./entries.js";

const WHAT: string = "the preconditioner";

/** Makes a square CSR matrix row by row. Adding an entry may replace `indices` and `data`. */
export class RowBuilder {
  readonly indptr: Int32Array;
  indices: Int32Array;
  data: Float64Array;
  count: number = 0;
  private rows: number = 0;
  private readonly entries: Entries;

  /** @param room - The entries to expect. */
  constructor(
    rows: number,
    private readonly field: Field | undefined,
    room: number,
  ) {
    this.entries = entriesOf(field);
    this.indptr = new Int32Array(rows + 1);
    this.indices = allocateArray(Int32Array, room, WHAT);
    this.data = allocateArray(Float64Array, room * this.entries.parts, WHAT);
  }

  /** Adds a real value in column `j`. */
  add(j: number, value: number): void {
    const at = this.claim(j);
    this.entries.set(this.data, at, value);
  }

  /** Adds entry `k` of `source`, times `factor`, in column `j`. */
  addFrom(j: number, source: Float64Array, k: number, factor: number = 1): void {
    const at = this.claim(j);
    this.entries.copy(this.data, at, source, k);
    this.entries.scale(this.data, at, factor);
  }

  endRow(): void {
    this.indptr[++this.rows] = this.count;
  }

  finish(): CsrMatrix {
    const { rows, indptr, count, field } = this;
    const indices = this.indices.subarray(0, count);
    const data = this.data.subarray(0, count * this.entries.parts);
    return { rows, cols: rows, indptr, indices, data, field };
  }

  private claim(j: number): number {
    if (this.count === this.indices.length) this.grow();
    this.indices[this.count] = j;
    return this.count++;
  }

  private grow(): void {
    const { indices, data } = this;
    const room = 2 * this.count + 1;
    this.indices = allocateArray(Int32Array, room, WHAT);
    this.data = allocateArray(Float64Array, room * this.entries.parts, WHAT);
    this.indices.set(indices);
    this.data.set(data);
  }
}
