import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { FormatError } from "../errors.js";
import { errorCode } from "./system-errors.js";

const CHUNK_BYTES: number = 2 ** 18;

async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const source = Readable.from(chunks, { objectMode: false });
  try {
    // Errors reach the loop over the last stream, so the callback has nothing to do.
    yield* pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), (): void => {});
  } catch (cause) {
    const code = errorCode(cause);
    if (code === "Z_BUF_ERROR") throw new FormatError("truncated gzip stream", { cause });
    if (!code?.startsWith("Z_")) throw cause;
    throw new FormatError(`damaged gzip stream: ${(cause as Error).message}`, { cause });
  }
}

/** The same chunks, decompressed as they are asked for if they start with gzip's signature. */
export async function* gunzipByContent(
  chunks: AsyncGenerator<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let head: Uint8Array = new Uint8Array(0);
  // A pipe may deliver the two bytes of the signature apart.
  while (head.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  yield* head[0] === 0x1f && head[1] === 0x8b ? gunzip(whole()) : whole();
}
