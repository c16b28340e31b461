import { allocateArray, type Matrix, requireMemory } from "@orthoblock/core";
import type { Cursor } from "../text/cursor.js";
import type { Body } from "./body.js";
import type { Header } from "./header.js";
import { Values } from "./values.js";

/** Values column by column: all of them, or the lower triangle where there is a symmetry. */
export class ArrayBody implements Body {
  private readonly values: Values;
  private readonly what: string;
  /** Only a hermitian array can break a rule on its diagonal, so only there is it followed. */
  private nextDiagonal: number;
  private columnLength: number;

  constructor(readonly header: Header) {
    const { rows, cols, count, symmetry } = header;
    this.values = new Values(header);
    this.what = `the declared dense ${rows}×${cols} matrix`;
    this.nextDiagonal = symmetry === "hermitian" ? 0 : -1;
    this.columnLength = rows;
    const entries = count + (symmetry === "general" ? 0 : rows * cols);
    requireMemory(8 * this.values.parts * entries, this.what);
  }

  readEntry(cursor: Cursor, k: number): void {
    const isDiagonal = k === this.nextDiagonal;
    if (isDiagonal) this.nextDiagonal += this.columnLength--;
    this.values.read(cursor, k, isDiagonal);
  }

  assemble(): Matrix {
    const { rows, cols, field, symmetry } = this.header;
    const { values } = this;
    if (symmetry === "general") return { rows, cols, data: values.data, field };
    const { parts } = values;
    const data = allocateArray(Float64Array, rows * cols * parts, this.what);
    for (let j = 0, k = 0; j < cols; j++) {
      const first = symmetry === "skew-symmetric" ? j + 1 : j;
      const column = values.data.subarray(k * parts, (k + rows - first) * parts);
      data.set(column, (first + j * rows) * parts);
      for (let i = first; i < rows; i++, k++) if (i !== j) values.mirror(k, data, j + i * rows);
    }
    return { rows, cols, data, field };
  }
}
