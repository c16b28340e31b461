import { fromRowMajor, joinParts } from "../assemble/dense.js";
import { quote } from "../errors.js";
import { MAX_COUNT, type MatrixFile } from "../format.js";
import { NumberList } from "../grow.js";
import { Byte, type Cursor, isLineEnd } from "../text/cursor.js";
import { type Line, lineFault } from "../text/line-queue.js";
import { filledWidth, splitCells } from "./cells.js";
import type { Layout } from "./layout.js";
import { type Cell, cellFault, DecimalMarks } from "./marks.js";
import { isMissing, type Mark, readNumber } from "./numbers.js";

const TOTAL: RegExp = /^(?:grand )?(?:totals?|sum|summe|gesamt|average|mean):?$/i;

function whyNotANumber(text: string, isFirstRow: boolean): string {
  if (text === "") return "the cell is empty";
  if (isMissing(text))
    return `${quote(text)} is a missing or infinite value; entries must be finite`;
  return `${quote(text)} is not a number${isFirstRow ? "; if this row holds names, set the option header" : ""}`;
}

/** The rows of numbers of a table. */
export class TableBody {
  readonly cols: number;
  private rows: number = 0;
  private readonly real: NumberList = new NumberList();
  /** Shorter than `real` where the last entries are real. */
  private readonly imaginary: NumberList = new NumberList();
  private readonly marks: DecimalMarks;
  /** The name of the latest row, if it sums up the others. */
  private total: Cell | undefined;

  constructor(
    private readonly layout: Layout,
    decimal: Mark | undefined,
  ) {
    this.cols = layout.end - layout.first;
    this.marks = new DecimalMarks(layout.delimiter, decimal);
  }

  /** Reads a line of plain numbers straight from its bytes. For any other it takes nothing. */
  tryPlainRow(cursor: Cursor): boolean {
    const { real, cols, layout } = this;
    if (layout.first > 0) return false;
    const { bytes, at: start } = cursor;
    const delimiter = layout.delimiter.charCodeAt(0);
    const { isPoint } = this.marks;
    for (let j = 1; ; j++) {
      while (bytes[cursor.at] === Byte.Space) cursor.at++;
      const value = isPoint ? cursor.scanDecimal() : cursor.scanInteger();
      if (!(isPoint ? Number.isFinite(value) : Number.isSafeInteger(value))) break;
      real.push(value);
      if (j === cols && isLineEnd(cursor.skipBlanks())) {
        this.rows++;
        return true;
      }
      if (j === cols || bytes[cursor.at++] !== delimiter) break;
    }
    real.length = this.rows * cols;
    cursor.at = start;
    return false;
  }

  readRow(line: Line): void {
    const { delimiter, margin, first, end } = this.layout;
    const cells = splitCells(line.text, delimiter);
    const width = filledWidth(cells);
    if (width === 0) return;
    const cellAt = (j: number): Cell => ({ text: cells[j], line: line.number, column: j + 1 });
    const filledFrom = cells.findIndex(Boolean);
    if (filledFrom < margin)
      throw cellFault(cellAt(filledFrom), `${quote(cells[filledFrom])} lies left of the table`);
    for (let j = first; j < Math.min(end, cells.length); j++) this.readCell(cellAt(j));
    if (width > end || cells.length < end) {
      const fault = width > end ? `surplus ${quote(cells[width - 1])}` : "the cell is missing";
      throw cellFault(
        cellAt(width > end ? width - 1 : cells.length),
        `${fault}; the table has ${end} columns`,
      );
    }
    const name = first > margin ? cellAt(margin) : undefined;
    this.total = name && TOTAL.test(name.text) ? name : undefined;
    if (++this.rows > MAX_COUNT) throw lineFault(line, `more than ${MAX_COUNT} rows`);
  }

  finish(): MatrixFile {
    const { real, imaginary, rows, cols } = this;
    if (this.total && rows > 1) {
      throw cellFault(
        this.total,
        `the last row, ${quote(this.total.text)}, looks like a summary; start it with #, or rename it`,
      );
    }
    this.marks.settle(real.data);
    const isComplex = imaginary.length > 0;
    if (isComplex) this.padImaginary();
    const { data, field } = joinParts(real.take(), isComplex ? imaginary.take() : undefined);
    const { columnNames } = this.layout;
    return { matrix: fromRowMajor(rows, cols, data, field), ...(columnNames && { columnNames }) };
  }

  private readCell(cell: Cell): void {
    const reading = readNumber(cell.text);
    if (!reading)
      throw cellFault(cell, whyNotANumber(cell.text, this.rows === 0 && !this.layout.columnNames));
    const { value, imaginary } = reading;
    if (!Number.isFinite(value) || !Number.isFinite(imaginary ?? 0)) {
      throw cellFault(cell, `${quote(cell.text)} is too large for float64; entries must be finite`);
    }
    this.marks.note(reading, cell, this.real.length);
    if (imaginary !== undefined) {
      this.padImaginary();
      this.imaginary.push(imaginary);
    }
    this.real.push(value);
  }

  private padImaginary(): void {
    while (this.imaginary.length < this.real.length) this.imaginary.push(0);
  }
}
