// A MatrixMarket file without its banner looks like a table. It is refused, since only the banner
// says whether the entries are all of the matrix or one triangle.
import { isCsr, type Matrix } from "@orthoblock/core";
import type { FormatError } from "../errors.js";
import type { ParseOptions } from "../format.js";
import { type Line, lineFault } from "../text/line-queue.js";

const MATRIX_MARKET_NAME: RegExp = /\.(?:mtx|mm)(?:\.gz)?$/i;
const SIZES: RegExp = /^\s*\d+[ \t]+\d+(?:[ \t]+\d+)?\s*$/;
const INDICES: RegExp = /^\s*\d+[ \t]+\d+(?:\s|$)/;

/** What the banner would say, by the number of words on the size line and on an entry's line. */
const FORMS: Readonly<Record<string, string>> = {
  "2 1": "array real",
  "2 2": "array complex",
  "3 2": "coordinate pattern",
  "3 3": "coordinate real",
  "3 4": "coordinate complex",
};

/** The start of a file that could be a size line and entries. */
export interface Suspect {
  readonly sizeLine: Line;
  readonly sizes: readonly number[];
  readonly form: string;
  /** It need not be read on: its name, its comments or its uneven lines settle the matter. */
  readonly isCertain: boolean;
}

const wordsOf = ({ text }: Line): string[] => text.trim().split(/\s+/);

export function suspectIn(
  sample: readonly Line[],
  { name = "", header }: ParseOptions,
): Suspect | undefined {
  const [sizeLine, ...entries] = sample.filter(({ text }: Line): boolean => !/^\s*%/.test(text));
  if (header !== undefined || entries.length === 0 || !SIZES.test(sizeLine.text)) return undefined;
  const [sizes, width] = [wordsOf(sizeLine).map(Number), wordsOf(entries[0]).length];
  const form = FORMS[`${sizes.length} ${width}`];
  const isSparse = sizes.length === 3;
  const isEntry = (line: Line): boolean =>
    wordsOf(line).length === width && (!isSparse || INDICES.test(line.text));
  if (!form || !entries.every(isEntry)) return undefined;
  const isNamed = MATRIX_MARKET_NAME.test(name);
  if (form === "array complex" && !isNamed) return undefined;
  const count = sizes[2] ?? sizes[0] * sizes[1];
  const isUneven = width !== sizes.length && entries.length > 1 && entries.length <= count;
  const keptComments = sample[0] !== sizeLine && entries.length === count;
  return { sizeLine, sizes, form, isCertain: isUneven || keptComments || (isNamed && isSparse) };
}

/** Whether the first row of a table gives the count of the others, and bounds their indices. */
export function isConfirmed({ sizes }: Suspect, table: Matrix): boolean {
  const [rows, cols, count = rows * cols] = sizes;
  if (isCsr(table) || count !== table.rows - 1 || count < 2 || count > rows * cols) return false;
  const isInRange = (size: number, j: number): boolean =>
    table.data.subarray(j * table.rows, (j + 1) * table.rows).every((index) => index <= size);
  return sizes.length === 2 || [rows, cols].every(isInRange);
}

export function missingBanner({ sizeLine, form }: Suspect): FormatError {
  return lineFault(
    sizeLine,
    `this looks like MatrixMarket without its banner; start the file with "%%MatrixMarket matrix ${form} general" ` +
      "(symmetric, if it holds one triangle), or set the option header to false (--no-header) if it is a table",
  );
}
