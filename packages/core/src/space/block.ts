import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { InputError } from "../errors.js";

/** Columns that a space allocated together. */
export interface Storage<Handle = unknown> {
  /** The space that may use it; unset once it is released. */
  owner: object | undefined;
  /** Whatever the back end needs to find the entries. */
  readonly handle: Handle;
  readonly arithmetic: Arithmetic;
}

/** A range of columns of a tall matrix. Only its space can read or change the entries. */
export class Block<Handle = unknown> {
  constructor(
    readonly storage: Storage<Handle>,
    readonly rows: number,
    /** Where the range starts among the storage's columns. */
    readonly first: number,
    readonly cols: number,
  ) {}

  /** What the entries are stored in. */
  get arithmetic(): Arithmetic {
    return this.storage.arithmetic;
  }

  /** A view of columns `from` to `to - 1`. */
  slice(from: number, to: number = this.cols): Block<Handle> {
    const whole = Number.isInteger(from) && Number.isInteger(to);
    if (!(whole && from >= 0 && from <= to && to <= this.cols)) {
      throw new InputError(`slice(${from}, ${to}) lies outside a block of ${this.cols} columns`);
    }
    return new Block(this.storage, this.rows, this.first + from, to - from);
  }

  /** A view of column `j`. */
  column(j: number): Block<Handle> {
    return this.slice(j, j + 1);
  }

  /** Whether the two share a column. */
  overlaps(other: Block): boolean {
    const end = Math.min(this.first + this.cols, other.first + other.cols);
    return this.storage === other.storage && Math.max(this.first, other.first) < end;
  }

  /** Whether the two are the same columns. */
  equals(other: Block): boolean {
    return this.storage === other.storage && this.first === other.first && this.cols === other.cols;
  }
}
