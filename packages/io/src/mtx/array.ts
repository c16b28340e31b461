import { allocateArray, type Matrix, requireMemory } from "@orthoblock/core";
import { mirror } from "../assemble/symmetry.js";
import type { RowRange } from "../format.js";
import { cutRows } from "../keep-rows.js";
import type { Cursor } from "../text/cursor.js";
import type { Body } from "./body.js";
import type { Header } from "./header.js";
import { readPlainLines } from "./plain-lines.js";
import { Values } from "./values.js";

/** Values column by column: all of them, or the lower triangle where there is a symmetry. */
export class ArrayBody implements Body {
  private readonly values: Values;
  private readonly what: string;
  /** Only a hermitian array can break a rule on its diagonal, so only there is it followed. */
  private nextDiagonal: number;
  private columnLength: number;
  /** A triangle is kept whole until it is mirrored. */
  private readonly skipsRows: boolean;
  private kept: number = 0;

  constructor(
    readonly header: Header,
    private readonly range: RowRange,
  ) {
    const { rows, cols, count, symmetry } = header;
    const [from, to] = range;
    this.skipsRows = symmetry === "general" && to - from < rows;
    const stored = this.skipsRows ? (to - from) * cols : count;
    // One more, since an entry that is not kept is read into the next free place.
    this.values = new Values(header, stored + (this.skipsRows ? 1 : 0));
    this.what = `the declared dense ${rows}×${cols} matrix`;
    this.nextDiagonal = symmetry === "hermitian" ? 0 : -1;
    this.columnLength = rows;
    const entries = stored + (symmetry === "general" ? 0 : rows * cols);
    requireMemory(8 * this.values.parts * entries, this.what);
  }

  readEntry(cursor: Cursor, k: number): void {
    const isDiagonal = k === this.nextDiagonal;
    if (isDiagonal) this.nextDiagonal += this.columnLength--;
    this.values.read(cursor, this.kept, isDiagonal);
    const { skipsRows, range, header } = this;
    if (!skipsRows || (k % header.rows >= range[0] && k % header.rows < range[1])) this.kept++;
  }

  readRun(cursor: Cursor, end: number): number {
    if (this.skipsRows) return 0;
    const { data } = this.values;
    const count = readPlainLines(
      cursor,
      end,
      this.header,
      { row: undefined, col: undefined, data },
      this.kept,
      data.length,
    );
    this.kept += count;
    return count;
  }

  assemble(): Matrix {
    const { rows, cols, field, symmetry } = this.header;
    const { values } = this;
    const { parts } = values;
    if (symmetry === "general") {
      const data = values.data.subarray(0, this.kept * parts);
      return { rows: this.range[1] - this.range[0], cols, data, field };
    }
    const data = allocateArray(Float64Array, rows * cols * parts, this.what);
    for (let j = 0, k = 0; j < cols; j++) {
      const first = symmetry === "skew-symmetric" ? j + 1 : j;
      const column = values.data.subarray(k * parts, (k + rows - first) * parts);
      data.set(column, (first + j * rows) * parts);
      for (let i = first; i < rows; i++, k++)
        if (i !== j) mirror(symmetry, parts, values.data, k, data, j + i * rows);
    }
    return cutRows({ rows, cols, data, field }, this.range);
  }
}
