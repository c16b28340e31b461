import { InputError, type Matrix } from "@orthoblock/core";
import { DetectingReader } from "./detect.js";
import { withFileName } from "./errors.js";

export interface ParseOptions {
  /** What messages call the file. */
  readonly name?: string;
}

const NOT_BYTES: string = "expected a Uint8Array, or an iterable of them";

/**
 * Reads a MatrixMarket or .npy file, recognized by its content, from its bytes or its chunks.
 *
 * @returns A CSR matrix for a coordinate file, else a dense one. `field` is always set.
 * @throws FormatError that names the cause and the place.
 * @throws MemoryError if the matrix would not fit.
 */
export function parseMatrix(
  bytes: Uint8Array | Iterable<Uint8Array>,
  options: ParseOptions = {},
): Matrix {
  try {
    const chunks = ArrayBuffer.isView(bytes) ? [bytes] : bytes;
    if (typeof chunks?.[Symbol.iterator] !== "function") throw new InputError(NOT_BYTES);
    const reader = new DetectingReader();
    for (const chunk of chunks) {
      if (!ArrayBuffer.isView(chunk)) throw new InputError(NOT_BYTES);
      reader.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
    }
    return reader.finish();
  } catch (error) {
    throw withFileName(error, options.name ?? "input");
  }
}
