import { formatBytes } from "@orthoblock/core";
import type { ByteSource, Pull } from "../stream/source.js";
import { Byte, Cursor, isLineEnd } from "./cursor.js";
import { Transcoder } from "./encoding.js";

export const MAX_LINE_BYTES: number = 2 ** 20;

/** For formats in which a line is a whole row of a matrix. */
export const MAX_ROW_BYTES: number = 2 ** 25;

/** Text may outgrow its entries only so far, which stops endless comments early. */
const FREE_BYTES: number = 2 ** 23;
const BYTES_PER_ENTRY: number = 2 ** 10;
/** Short lines take more time than their length suggests. */
const LEAST_LINE_BYTES: number = 16;

export interface LineHandler {
  /** Reads the line at the cursor, or its start, and returns how many entries it held. */
  readLine(cursor: Cursor): number;
  /** A shortcut: moves past any whole lines of one entry each before `end`, and returns how many. */
  readRun?(cursor: Cursor, end: number): number;
}

/** Hands every line that is not empty to `handler`, and returns the number of lines. */
export function* readLines(
  source: ByteSource,
  handler: LineHandler,
  longest: number,
): Pull<number> {
  const splitter = new LineSplitter(source, handler, longest);
  while (yield* splitter.readSome());
  return splitter.lines;
}

/** Cuts a text file into lines that end in LF, CRLF or CR. It holds only a window of the text. */
export class LineSplitter {
  private readonly cursor: Cursor = new Cursor();
  /** How much of the window holds the start of a line. */
  private length: number = 0;
  private transcoder: Transcoder | undefined;
  private isAfterCr: boolean = false;
  private bytesAllowed: number = FREE_BYTES;

  constructor(
    private readonly source: ByteSource,
    private readonly handler: LineHandler,
    private readonly longest: number,
  ) {}

  get lines(): number {
    return this.cursor.line - 1;
  }

  /** Reads the lines of one more chunk. False once the last line is read. */
  *readSome(): Pull<boolean> {
    this.transcoder ??= new Transcoder(yield* this.source.peek(3), (bytes: Uint8Array): void =>
      this.split(bytes),
    );
    const chunk = yield* this.source.next();
    if (chunk.length > 0) {
      this.transcoder.push(chunk);
      return true;
    }
    this.transcoder.finish();
    if (this.length > 0) this.split(Uint8Array.of(Byte.Lf));
    return false;
  }

  private split(chunk: Uint8Array): void {
    const { cursor, length: searched } = this;
    this.length += chunk.length;
    cursor.reserve(this.length);
    const { bytes } = cursor;
    bytes.set(chunk, searched);
    if (
      this.length > this.longest &&
      !chunk.subarray(0, this.longest + 1 - searched).some(isLineEnd)
    ) {
      throw cursor.fault(`the line is longer than ${formatBytes(this.longest)}`);
    }
    if (!chunk.includes(Byte.Lf) && !chunk.includes(Byte.Cr)) return;
    let end = this.length;
    while (!isLineEnd(bytes[end - 1])) end--;
    this.readLines(end);
    bytes.copyWithin(0, end, this.length);
    this.length -= end;
  }

  /** Whether the handler's shortcut reached `end`. */
  private readRun(end: number): boolean {
    const { cursor } = this;
    const start = cursor.at;
    const lines = this.handler.readRun?.(cursor, end) ?? 0;
    cursor.line += lines;
    this.bytesAllowed += lines * BYTES_PER_ENTRY - (cursor.at - start);
    return cursor.at === end;
  }

  private readLines(end: number): void {
    const { cursor, handler } = this;
    const { bytes } = cursor;
    for (cursor.at = 0; cursor.at < end; cursor.at++) {
      if (!this.isAfterCr && this.readRun(end)) return;
      const start = cursor.at;
      const completesCrLf = this.isAfterCr && bytes[start] === Byte.Lf;
      if (!completesCrLf) {
        const entries = isLineEnd(bytes[start]) ? 0 : handler.readLine(cursor);
        cursor.skipToLineEnd();
        this.bytesAllowed +=
          entries * BYTES_PER_ENTRY - Math.max(cursor.at + 1 - start, LEAST_LINE_BYTES);
        if (this.bytesAllowed < 0) {
          throw cursor.fault(`more than ${formatBytes(FREE_BYTES)} of comments and blank space`);
        }
        cursor.line++;
      }
      this.isAfterCr = bytes[cursor.at] === Byte.Cr;
    }
  }
}
