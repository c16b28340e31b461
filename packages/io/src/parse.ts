import { InputError, type Matrix } from "@orthoblock/core";
import { readAny } from "./detect.js";
import { aboutFile, quote, withFileName } from "./errors.js";
import type { MatrixFile, ParseOptions } from "./format.js";
import { Expansion } from "./stream/expansion.js";
import { ByteSource, NO_BYTES, type Pull } from "./stream/source.js";

export interface StreamOptions extends ParseOptions {
  /** Called for each chunk, with the bytes so far as they are stored, before any decompression. */
  readonly onProgress?: (bytesRead: number) => void;
}

const NOT_BYTES: string = "expected a Uint8Array, or an iterable of them";

/** Runs the readers on chunks as they come. It keeps no chunk once it has taken the next. */
class Parser {
  private readonly steps: Pull<MatrixFile>;
  private step: IteratorResult<void, MatrixFile>;
  /** Held back until the file has proved good. */
  private readonly warnings: string[] = [];

  constructor(private readonly options: ParseOptions) {
    const { decimal = "point", mirror = false, trusted = false } = options;
    if (typeof mirror !== "boolean" && mirror !== "conjugate") {
      throw new InputError(`mirror must be true, false or conjugate, not ${quote(String(mirror))}`);
    }
    if (decimal !== "point" && decimal !== "comma") {
      throw new InputError(`decimal must be point or comma, not ${quote(String(decimal))}`);
    }
    const source: ByteSource = new ByteSource(
      function* (): Pull<Uint8Array> {
        return (yield) ?? NO_BYTES;
      },
      new Expansion((): number => source.position, trusted),
    );
    const onWarning = (message: string): void => void this.warnings.push(message);
    this.steps = readAny(source, { ...options, onWarning });
    this.step = this.steps.next();
  }

  push(chunk: Uint8Array): void {
    if (!ArrayBuffer.isView(chunk)) throw new InputError(NOT_BYTES);
    if (this.step.done || chunk.byteLength === 0) return;
    this.step = this.steps.next(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
  }

  finish(): MatrixFile {
    while (!this.step.done) this.step = this.steps.next(undefined);
    const { name = "input", onWarning = console.warn } = this.options;
    for (const warning of this.warnings) onWarning(aboutFile(name, warning));
    return this.step.value;
  }
}

/**
 * Reads a file from its bytes or its chunks. Its content decides the format; it may be gzipped.
 *
 * @throws FormatError that names the cause and the place.
 * @throws MemoryError if the matrix would not fit.
 */
export function parseMatrixFile(
  bytes: Uint8Array | Iterable<Uint8Array>,
  options: ParseOptions = {},
): MatrixFile {
  try {
    const chunks = ArrayBuffer.isView(bytes) ? [bytes] : bytes;
    if (typeof chunks?.[Symbol.iterator] !== "function") throw new InputError(NOT_BYTES);
    const parser = new Parser(options);
    for (const chunk of chunks) parser.push(chunk);
    return parser.finish();
  } catch (error) {
    throw withFileName(error, options.name ?? "input");
  }
}

/** The matrix alone of {@link parseMatrixFile}. */
export function parseMatrix(
  bytes: Uint8Array | Iterable<Uint8Array>,
  options?: ParseOptions,
): Matrix {
  return parseMatrixFile(bytes, options).matrix;
}

/** Not every browser can iterate over a stream. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}

/** {@link parseMatrixFile} for chunks that arrive over time, as from `file.stream()` or `fetch`. */
export async function parseMatrixStream(
  stream: AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>,
  options: StreamOptions = {},
): Promise<MatrixFile> {
  try {
    const chunks = Object(stream).getReader
      ? chunksOf(stream as ReadableStream<Uint8Array>)
      : stream;
    if (!(Symbol.asyncIterator in Object(chunks)))
      throw new InputError("expected a stream of bytes");
    const parser = new Parser(options);
    let bytesRead = 0;
    for await (const chunk of chunks as AsyncIterable<Uint8Array>) {
      parser.push(chunk);
      bytesRead += chunk.byteLength;
      options.onProgress?.(bytesRead);
    }
    return parser.finish();
  } catch (error) {
    throw withFileName(error, options.name ?? "input");
  }
}
