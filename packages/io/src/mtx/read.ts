import type { Matrix } from "@orthoblock/core";
import { FormatError } from "../errors.js";
import type { InputFormat, MatrixFile, ParseOptions } from "../format.js";
import { rangeToKeep } from "../keep-rows.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { type Cursor, isLineEnd } from "../text/cursor.js";
import { decodeHead } from "../text/encoding.js";
import { type LineHandler, MAX_LINE_BYTES, readLines } from "../text/lines.js";
import { ArrayBody } from "./array.js";
import type { Body } from "./body.js";
import { CoordinateBody } from "./coordinate.js";
import { type Banner, readBanner, readHeader } from "./header.js";
import { hasPlainLines } from "./plain-lines.js";
import { hasToken } from "./tokens.js";

/** A file is a banner, a size line, and a line for each entry. */
class MatrixMarketReader implements LineHandler {
  private banner: Banner | undefined;
  private body: Body | undefined;
  private isPlain: boolean = false;
  private entries: number = 0;

  constructor(private readonly options: ParseOptions) {}

  readRun(cursor: Cursor, end: number): number {
    const count = this.isPlain ? (this.body?.readRun(cursor, end) ?? 0) : 0;
    this.entries += count;
    return count;
  }

  readLine(cursor: Cursor): number {
    const { banner, body } = this;
    if (!banner) {
      if (!isLineEnd(cursor.skipBlanks())) this.banner = readBanner(cursor);
      return 0;
    }
    if (!hasToken(cursor)) return 0;
    if (!body) {
      const header = readHeader(cursor, banner);
      this.isPlain = hasPlainLines(header);
      const range = rangeToKeep(this.options, header.rows);
      this.body = new (header.isSparse ? CoordinateBody : ArrayBody)(header, range);
      return 0;
    }
    if (this.entries === body.header.count) {
      throw cursor.fault(`too many entries: the header declares ${this.entries}`);
    }
    body.readEntry(cursor, this.entries++);
    return 1;
  }

  finish(lines: number): Matrix {
    const truncated = `truncated after line ${lines}`;
    const { body, entries } = this;
    if (!body) throw new FormatError(`${truncated}: no size line`);
    const { count } = body.header;
    if (entries < count) {
      throw new FormatError(`${truncated}: ${count} entries declared, ${entries} present`);
    }
    return body.assemble();
  }
}

export const matrixMarket: InputFormat = {
  // Anywhere in the head, so that a file with text above its banner is not taken for a table.
  matches: (head: Uint8Array): boolean => /%MatrixMarket/i.test(decodeHead(head)),
  keepsRows: true,
  *read(source: ByteSource, options: ParseOptions): Pull<MatrixFile> {
    const reader = new MatrixMarketReader(options);
    return { matrix: reader.finish(yield* readLines(source, reader, MAX_LINE_BYTES)) };
  },
};
