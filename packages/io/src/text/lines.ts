import { formatBytes } from "@orthoblock/core";
import { ByteWindow } from "../bytes.js";
import { CR, Cursor, isLineEnd, LF } from "./cursor.js";
import { Transcoder } from "./encoding.js";

const MAX_LINE_BYTES: number = 2 ** 20;

/** Text may outgrow its entries only so far, which stops endless comments and gzip bombs early. */
const FREE_BYTES: number = 2 ** 23;
const BYTES_PER_ENTRY: number = 2 ** 10;

export interface LineHandler {
  /** Reads the line at the cursor, or its start, and returns how many entries it held. */
  readLine(cursor: Cursor): number;
}

/** Cuts a text file into lines that end in LF, CRLF or CR. It holds only a window of the text. */
export class LineSplitter {
  private readonly window: ByteWindow = new ByteWindow(MAX_LINE_BYTES + 1);
  private readonly cursor: Cursor = new Cursor(this.window.bytes);
  private readonly transcoder: Transcoder;
  private isAfterCr: boolean = false;
  private bytesAllowed: number = FREE_BYTES;

  constructor(
    head: Uint8Array,
    private readonly handler: LineHandler,
  ) {
    this.transcoder = new Transcoder(head, (bytes: Uint8Array): void => this.split(bytes));
  }

  push(chunk: Uint8Array): void {
    this.transcoder.push(chunk);
  }

  /** Reads a last line that has no end, and returns the number of lines. */
  finish(): number {
    this.transcoder.finish();
    if (this.window.length > 0) this.split(Uint8Array.of(LF));
    return this.cursor.line - 1;
  }

  private split(chunk: Uint8Array): void {
    const { window } = this;
    for (let rest = chunk; rest.length > 0; ) {
      const searched = window.length;
      rest = window.fill(rest);
      let end = window.length;
      while (end > searched && !isLineEnd(window.bytes[end - 1])) end--;
      if (end > searched) {
        this.readLines(end);
        window.drop(end);
      } else if (window.isFull) {
        throw this.cursor.fault(`the line is longer than ${formatBytes(MAX_LINE_BYTES)}`);
      }
    }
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
