import type { Matrix } from "@orthoblock/core";

/** Takes a file in chunks of any size, and keeps no reference to them. */
export interface Reader {
  push(chunk: Uint8Array): void;
  finish(): Matrix;
}

/** A format that can be read. */
export interface InputFormat {
  readonly name: string;
  /** A reader for the whole file, if it starts as this format does. */
  open(head: Uint8Array): Reader | undefined;
}

/** The most rows, columns or sparse entries: CSR indices are 32-bit integers. */
export const MAX_COUNT: number = 2 ** 31 - 1;
