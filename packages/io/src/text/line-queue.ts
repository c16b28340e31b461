import { FormatError } from "../errors.js";
import type { ByteSource, Pull } from "../stream/source.js";
import type { Cursor } from "./cursor.js";
import { type LineHandler, LineSplitter } from "./lines.js";

export interface Line {
  readonly text: string;
  /** Counts from 1. */
  readonly number: number;
}

export function lineFault({ number }: Pick<Line, "number">, cause: string): FormatError {
  return new FormatError(`line ${number}: ${cause}`);
}

/** The lines of a text file that are not blank, for parsers that ask for one at a time. */
export class LineQueue implements LineHandler {
  private readonly splitter: LineSplitter;
  private waiting: Line[] = [];
  private taken: number = 0;
  private hasMore: boolean = true;

  constructor(source: ByteSource, longest: number) {
    this.splitter = new LineSplitter(source, this, longest);
  }

  readLine(cursor: Cursor): number {
    const text = cursor.restOfLine().trimEnd();
    if (text !== "") this.waiting.push({ text, number: cursor.line });
    return text.length;
  }

  *peek(): Pull<Line | undefined> {
    while (this.taken === this.waiting.length && this.hasMore) {
      [this.waiting, this.taken] = [[], 0];
      this.hasMore = yield* this.splitter.readSome();
    }
    return this.waiting[this.taken];
  }

  *next(): Pull<Line | undefined> {
    const line = yield* this.peek();
    if (line) this.taken++;
    return line;
  }
}
