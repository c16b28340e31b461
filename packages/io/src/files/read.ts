import type { Stats } from "node:fs";
import { open, stat } from "node:fs/promises";
import { InputError, type Matrix, OrthoblockError } from "@orthoblock/core";
import { withFileName } from "../errors.js";
import type { MatrixFile, ParseOptions } from "../format.js";
import { parseMatrixStream } from "../parse.js";
import { checkPath, fileError } from "./system-errors.js";

export interface ReadOptions extends ParseOptions {
  /** Called for each chunk, with bytes as stored, before decompression. A pipe's total is 0. */
  readonly onProgress?: (bytesRead: number, bytesTotal: number) => void;
}

const CHUNK_BYTES: number = 2 ** 20;

/** Not a read stream, whose reading ahead would hold up an error until a pipe's writer goes on. */
async function* openedChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** Node gives its child processes a socket for standard input, which Linux cannot open by path. */
function chunksOf(path: string, stats: Stats): AsyncIterable<Uint8Array> {
  return path === "/dev/stdin" && stats.isSocket() ? process.stdin : openedChunks(path);
}

/**
 * Reads a file or a pipe, gzipped or not. The content decides the format, not the name.
 *
 * @throws InputError if the file cannot be read, and its subclass FormatError for bad content.
 * @throws MemoryError if the matrix would not fit.
 */
export async function readMatrixFile(path: string, options: ReadOptions = {}): Promise<MatrixFile> {
  checkPath(path);
  const { name = path } = options;
  try {
    const stats = await stat(path);
    if (stats.isDirectory())
      throw withFileName(new InputError("this is a folder, not a file"), name);
    const onProgress = (bytesRead: number): void =>
      options.onProgress?.(bytesRead, stats.isFile() ? stats.size : 0);
    return await parseMatrixStream(chunksOf(path, stats), { ...options, name, onProgress });
  } catch (error) {
    throw error instanceof OrthoblockError ? error : fileError(error, "read", name);
  }
}

/** The matrix alone of {@link readMatrixFile}. */
export async function readMatrix(path: string, options?: ReadOptions): Promise<Matrix> {
  return (await readMatrixFile(path, options)).matrix;
}
