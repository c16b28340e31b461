import { formatBytes } from "@orthoblock/core";
import type { ByteSource, Pull } from "../stream/source.js";
import { CR, Cursor, isLineEnd, LF } from "./cursor.js";
import { Transcoder } from "./encoding.js";

export const MAX_LINE_BYTES: number = 2 ** 20;

/** For formats in which a line is a whole row of a matrix. */
export const MAX_ROW_BYTES: number = 2 ** 25;

/** Text may outgrow its entries only so far, which stops endless comments early. */
const FREE_BYTES: number = 2 ** 23;
const BYTES_PER_ENTRY: number = 2 ** 10;

export interface LineHandler {
  /** Reads the line at the cursor, or its start, and returns how many entries it held. */
  readLine(cursor: Cursor): number;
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
  private readonly cursor: Cursor = new Cursor(new Uint8Array(0));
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
    if (this.length > 0) this.split(Uint8Array.of(LF));
    return false;
  }

  private split(chunk: Uint8Array): void {
    const { cursor, length: searched } = this;
    this.length += chunk.length;
    if (this.length > cursor.bytes.length) {
      const window = new Uint8Array(2 * this.length);
      window.set(cursor.bytes.subarray(0, searched));
      cursor.bytes = window;
    }
    const { bytes } = cursor;
    bytes.set(chunk, searched);
    if (
      this.length > this.longest &&
      !chunk.subarray(0, this.longest + 1 - searched).some(isLineEnd)
    ) {
      throw cursor.fault(`the line is longer than ${formatBytes(this.longest)}`);
    }
    if (!chunk.includes(LF) && !chunk.includes(CR)) return;
    let end = this.length;
    while (!isLineEnd(bytes[end - 1])) end--;
    this.readLines(end);
    bytes.copyWithin(0, end, this.length);
    this.length -= end;
  }

  private readLines(end: number): void {
    const { cursor, handler } = this;
    const { bytes } = cursor;
    for (cursor.at = 0; cursor.at < end; cursor.at++) {
      const start = cursor.at;
      const completesCrLf = this.isAfterCr && bytes[start] === LF;
      if (!completesCrLf) {
        const entries = isLineEnd(bytes[start]) ? 0 : handler.readLine(cursor);
        cursor.skipToLineEnd();
        this.bytesAllowed += entries * BYTES_PER_ENTRY - (cursor.at + 1 - start);
        if (this.bytesAllowed < 0) {
          throw cursor.fault(`more than ${formatBytes(FREE_BYTES)} of comments and blank space`);
        }
        cursor.line++;
      }
      this.isAfterCr = bytes[cursor.at] === CR;
    }
  }
}
