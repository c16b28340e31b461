import { formatBytes } from "@orthoblock/core";
import { FormatError } from "../errors.js";
import type { InputFormat, MatrixFile, ParseOptions } from "../format.js";
import type { ByteSource, Pull } from "../stream/source.js";
import type { Cursor } from "../text/cursor.js";
import { decodeHead } from "../text/encoding.js";
import { type Line, lineFault } from "../text/line-queue.js";
import { type LineHandler, MAX_ROW_BYTES, readLines } from "../text/lines.js";
import { TableBody } from "./body.js";
import { endsInsideQuotes } from "./cells.js";
import { findLayout } from "./layout.js";
import { isConfirmed, missingBanner, type Suspect, suspectIn } from "./missing-banner.js";

/** The layout is read from this many records, or from fewer if they are long. */
const SAMPLE_RECORDS: number = 200;
const SAMPLE_LENGTH: number = 2 ** 18;
const LEAST_SAMPLE: number = 4;

const MAX_QUOTED_LINES: number = 100;
const MAX_QUOTED_LENGTH: number = 2 ** 20;

/** Delimiters alone, Excel's hint at one, or the end-of-file mark of DOS. */
const EMPTY: RegExp = /^(?:[\s,;"\cZ]*|"?sep=.?"?[\s,;]*)$/i;

/** Not a spreadsheet's error, such as #N/A, and not "#" as the name of a column of row numbers. */
const COMMENT: RegExp =
  /^\s*"?#(?!(?:N\/?[AV]|[A-Z/0]{3,9}[!?])"?(?:[,;\s]|$)|##+[,;\t][\d+-]|"?[,;]"?\p{L})/u;

/** A character that no text has. */
export const CONTROL: RegExp = /[^\P{Cc}\t\n\v\f\r\cZ\x7f-\x9f]/u;

class TableReader implements LineHandler {
  private readonly sample: Line[] = [];
  private sampleLength: number = 0;
  private body: TableBody | undefined;
  /** A record with a line break inside quotes, so far. */
  private open: Line | undefined;
  private suspect: Suspect | undefined;

  constructor(private readonly options: ParseOptions) {}

  readLine(cursor: Cursor): number {
    const { body, open } = this;
    if (!open && body?.tryPlainRow(cursor)) return body.cols;
    const text = cursor.restOfLine();
    if (!open && (EMPTY.test(text) || COMMENT.test(text))) return 0;
    const record = open
      ? { ...open, text: `${open.text}\n${text}` }
      : { text, number: cursor.line };
    this.open = endsInsideQuotes(record.text) ? record : undefined;
    if (this.open) {
      if (cursor.line - record.number < MAX_QUOTED_LINES && record.text.length < MAX_QUOTED_LENGTH)
        return 0;
      throw lineFault(
        record,
        `a quote is not closed within ${MAX_QUOTED_LINES} lines and ${formatBytes(MAX_QUOTED_LENGTH)}`,
      );
    }
    if (body) body.readRow(record);
    else this.addToSample(record);
    return body?.cols ?? record.text.length;
  }

  finish(): MatrixFile {
    if (this.open) throw lineFault(this.open, "a quote is not closed");
    if (this.sample.length === 0) throw new FormatError("the file is empty");
    const file = (this.body ?? this.readSample()).finish();
    if (this.suspect && isConfirmed(this.suspect, file.matrix)) throw missingBanner(this.suspect);
    return file;
  }

  private addToSample(record: Line): void {
    const count = this.sample.push(record);
    this.sampleLength += record.text.length;
    if (count === SAMPLE_RECORDS || (count >= LEAST_SAMPLE && this.sampleLength > SAMPLE_LENGTH)) {
      this.body = this.readSample();
    }
  }

  private readSample(): TableBody {
    this.suspect = suspectIn(this.sample, this.options);
    if (this.suspect?.isCertain) throw missingBanner(this.suspect);
    const layout = findLayout(this.sample, this.options);
    for (const message of layout.skipped) this.options.onWarning?.(message);
    const body = new TableBody(layout, this.options.decimal);
    for (const record of this.sample) if (record.number >= layout.firstLine) body.readRow(record);
    return body;
  }
}

/** CSV, TSV and blank-separated text: any text that is of no other format. */
export const table: InputFormat = {
  matches: (head: Uint8Array): boolean => !CONTROL.test(decodeHead(head)),
  *read(source: ByteSource, options: ParseOptions): Pull<MatrixFile> {
    const reader = new TableReader(options);
    yield* readLines(source, reader, MAX_ROW_BYTES);
    return reader.finish();
  },
};
