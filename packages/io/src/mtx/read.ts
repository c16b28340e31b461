import type { Matrix } from "@orthoblock/core";
import { FormatError } from "../errors.js";
import type { InputFormat, Reader } from "../reader.js";
import { type Cursor, isLineEnd } from "../text/cursor.js";
import { decodeHead } from "../text/encoding.js";
import { type LineHandler, LineSplitter } from "../text/lines.js";
import { ArrayBody } from "./array.js";
import type { Body } from "./body.js";
import { CoordinateBody } from "./coordinate.js";
import { type Banner, readBanner, readHeader } from "./header.js";
import { hasToken } from "./tokens.js";

/** A file is a banner, a size line, and a line for each entry. */
class MatrixMarketReader implements Reader, LineHandler {
  private readonly lines: LineSplitter;
  private banner: Banner | undefined;
  private body: Body | undefined;
  private entries: number = 0;

  constructor(head: Uint8Array) {
    this.lines = new LineSplitter(head, this);
  }

  push(chunk: Uint8Array): void {
    this.lines.push(chunk);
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
      this.body = header.isSparse ? new CoordinateBody(header, cursor) : new ArrayBody(header);
      return 0;
    }
    if (this.entries === body.header.count) {
      throw cursor.fault(`too many entries: the header declares ${this.entries}`);
    }
    body.readEntry(cursor, this.entries++);
    return 1;
  }

  finish(): Matrix {
    const truncated = `truncated after line ${this.lines.finish()}`;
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
  name: "MatrixMarket (first line %%MatrixMarket)",
  open: (head: Uint8Array): Reader | undefined =>
    /^\s*%%?MatrixMarket/i.test(decodeHead(head)) ? new MatrixMarketReader(head) : undefined,
};
