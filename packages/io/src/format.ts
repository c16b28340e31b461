import type { Matrix } from "@orthoblock/core";
import type { ByteSource, Pull } from "./stream/source.js";

/** What a file holds. A matrix is CSR if the file stores it sparse, and `field` is always set. */
export interface MatrixFile {
  readonly matrix: Matrix;
  /** Right-hand sides stored with the matrix, as columns. They need not have its number of rows. */
  readonly rhs?: Matrix;
  /** From the header of a table. */
  readonly columnNames?: readonly string[];
}

/** The rows from `from` up to, but without, `to`. */
export type RowRange = readonly [from: number, to: number];

export interface ParseOptions {
  /** What messages call the file. */
  readonly name?: string;
  /** Which of the file's variables or members to read. */
  readonly variable?: string;
  /** The decimal mark of a table, where its numbers do not show it. */
  readonly decimal?: "point" | "comma";
  /** Whether a table's first full row holds names, where its cells do not show it. */
  readonly header?: boolean;
  /**
   * Fills in the other triangle of a square sparse matrix that is stored as one, with the same
   * values or their conjugates. `false` says that the triangle is the whole matrix.
   */
  readonly mirror?: boolean | "conjugate";
  /** Told of what was skipped or may be misread, in one line each. By default `console.warn` is. */
  readonly onWarning?: (message: string) => void;
  /** Lifts the limit on how far compressed data may expand. */
  readonly trusted?: boolean;
  /** Picks the only rows to return. It is called once, with the number of rows in the file. */
  readonly keepRows?: (rows: number) => RowRange;
}

/** Reads a whole file. */
export type Read = (source: ByteSource, options: ParseOptions) => Pull<MatrixFile>;

/** A format that can be read. */
export interface InputFormat {
  /** Whether a file that starts with `head` is of this format. */
  matches(head: Uint8Array): boolean;
  readonly read: Read;
  /** Its matrices have names. */
  readonly hasVariables?: boolean;
  /** It follows `keepRows` as it reads. */
  readonly keepsRows?: boolean;
}

/** The most rows, columns or sparse entries: CSR indices are 32-bit integers. */
export const MAX_COUNT: number = 2 ** 31 - 1;
