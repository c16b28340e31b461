import { type Matrix, partsOf } from "@orthoblock/core";
import { outOfRange } from "../assemble/indices.js";
import { assembleSparse, checkSparseSize } from "../assemble/sparse.js";
import type { RowRange } from "../format.js";
import { grow } from "../grow.js";
import { cutRows } from "../keep-rows.js";
import type { Cursor } from "../text/cursor.js";
import type { Body } from "./body.js";
import type { Header } from "./header.js";
import { readPlainLines } from "./plain-lines.js";
import { readInteger } from "./tokens.js";
import { Values } from "./values.js";

/** Entries with their indices, in any order. */
export class CoordinateBody implements Body {
  private readonly values: Values;
  /** With room for the other triangle, so that mirroring copies nothing. Unknown for some rows. */
  private readonly capacity: number | undefined;
  private row: Int32Array = new Int32Array(0);
  private col: Int32Array = new Int32Array(0);
  private kept: number = 0;

  constructor(
    readonly header: Header,
    private readonly range: RowRange,
  ) {
    const { rows, cols, count, symmetry, field } = header;
    const mostEntries = symmetry === "general" ? count : 2 * count;
    const share = rows > 0 ? (range[1] - range[0]) / rows : 1;
    checkSparseSize(rows, cols, mostEntries, partsOf(field), share);
    this.capacity = share === 1 ? mostEntries : undefined;
    this.values = new Values(header, this.capacity);
  }

  readEntry(cursor: Cursor): void {
    const { header, kept: k } = this;
    const i = readInteger(cursor, "row index");
    const j = header.isVector ? 1 : readInteger(cursor, "column index");
    if (i < 1 || i > header.rows) throw cursor.fault(outOfRange("row", i, header));
    if (j < 1 || j > header.cols) throw cursor.fault(outOfRange("column", j, header));
    this.values.read(cursor, k, i === j);
    if (this.capacity === undefined && !this.touchesRange(i - 1, j - 1)) return;
    if (k === this.row.length) {
      this.row = grow(this.row, k + 1, this.capacity);
      this.col = grow(this.col, k + 1, this.capacity);
    }
    this.row[k] = i - 1;
    this.col[k] = j - 1;
    this.kept++;
  }

  readRun(cursor: Cursor, end: number): number {
    if (this.capacity === undefined) return 0;
    const { header, row, col } = this;
    const { data } = this.values;
    const room = Math.min(row.length, data.length, header.count);
    const count = readPlainLines(cursor, end, header, { row, col, data }, this.kept, room);
    this.kept += count;
    return count;
  }

  assemble(): Matrix {
    const { rows, cols, field, symmetry } = this.header;
    const { row, col, values, kept, range } = this;
    return cutRows(
      assembleSparse({ rows, cols, field, row, col, data: values.data }, kept, symmetry),
      range,
    );
  }

  private touchesRange(i: number, j: number): boolean {
    const [from, to] = this.range;
    return (i >= from && i < to) || (this.header.symmetry !== "general" && j >= from && j < to);
  }
}
