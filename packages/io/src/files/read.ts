import { open, stat } from "node:fs/promises";
import { InputError, type Matrix } from "@orthoblock/core";
import { DetectingReader } from "../detect.js";
import { gunzipByContent } from "./gunzip.js";
import { checkPath, fileError } from "./system-errors.js";

export interface ReadOptions {
  /** Called for each chunk, with bytes as stored, before gunzipping. A pipe's total is 0. */
  readonly onProgress?: (bytesRead: number, bytesTotal: number) => void;
}

const CHUNK_BYTES: number = 2 ** 18;

/** Not a read stream, whose reading ahead would hold up an error until a pipe's writer goes on. */
async function* openedChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    for (;;) {
      const { buffer, bytesRead } = await file.read(
        Buffer.allocUnsafe(CHUNK_BYTES),
        0,
        CHUNK_BYTES,
      );
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

async function* fileChunks(path: string, { onProgress }: ReadOptions): AsyncGenerator<Uint8Array> {
  const stats = await stat(path);
  if (stats.isDirectory()) throw new InputError("this is a folder, not a file");
  // Node gives its child processes a socket for standard input, which Linux cannot open by path.
  const chunks: AsyncIterable<Uint8Array> =
    path === "/dev/stdin" && stats.isSocket() ? process.stdin : openedChunks(path);
  let bytesRead = 0;
  for await (const chunk of chunks) {
    bytesRead += chunk.length;
    onProgress?.(bytesRead, stats.isFile() ? stats.size : 0);
    yield chunk;
  }
}

/**
 * Reads a MatrixMarket or .npy file or pipe, gzipped or not. The content decides, not the name.
 *
 * @returns A CSR matrix for a coordinate file, else a dense one. `field` is always set.
 * @throws InputError if the file cannot be read, and its subclass FormatError for bad content.
 * @throws MemoryError if the matrix would not fit.
 */
export async function readMatrix(path: string, options: ReadOptions = {}): Promise<Matrix> {
  checkPath(path);
  try {
    const reader = new DetectingReader();
    for await (const chunk of gunzipByContent(fileChunks(path, options))) reader.push(chunk);
    return reader.finish();
  } catch (error) {
    throw fileError(error, "read", path);
  }
}
