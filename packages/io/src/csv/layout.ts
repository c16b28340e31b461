import { quote } from "../errors.js";
import type { ParseOptions } from "../format.js";
import { type Line, lineFault } from "../text/line-queue.js";
import { type Delimiter, filledWidth, splitCells } from "./cells.js";
import { findDelimiter } from "./delimiter.js";
import { isBoolean, isMissing, isNumber, isNumberLike } from "./numbers.js";

/** Where the numbers of a table are. */
export interface Layout {
  readonly delimiter: Delimiter;
  /** The line of the first row of numbers. */
  readonly firstLine: number;
  /** Empty columns on the left. */
  readonly margin: number;
  /** The cells from `first` up to `end` hold the numbers. */
  readonly first: number;
  readonly end: number;
  readonly columnNames?: readonly string[];
  /** What of the table is in neither the numbers nor their names, as messages. */
  readonly skipped: readonly string[];
}

/** A record, without the margin. */
interface Row extends Line {
  readonly cells: readonly string[];
  readonly width: number;
}

const isValue = (cell: string): boolean => isNumber(cell) || isMissing(cell);
const isName = (cell: string): boolean => cell !== "" && !isValue(cell) && !isNumberLike(cell);

/** Unlike a boolean, it cannot be the name of a column. */
const isNumeral = (cell: string): boolean => isNumber(cell) && !isBoolean(cell);

/** Numbers, perhaps after a name. */
function isNumeric({ cells, width }: Row): boolean {
  return cells.slice(width > 1 ? 1 : 0, width).every(isNumber);
}

/** A header may name a column Na, but a name with nothing but missing values is a row of data. */
function isText({ cells }: Row): boolean {
  return !cells.some(isNumeral) && cells.filter(isName).length > cells.filter(isMissing).length;
}

/** Units such as (m), [s] or %, or a ruled line. A dash may stand for no unit, but not everywhere. */
function isUnits({ cells }: Row): boolean {
  const units = cells.filter((cell: string): boolean => cell !== "" && cell !== "-");
  const isUnit = (cell: string): boolean => /^(?:\(.*\)|\[.*\]|[%$€£]|[-=_ ]{3,})$/.test(cell);
  return (
    units.length > 0 &&
    units.every((cell: string): boolean => isUnit(cell) && !isNumberLike(cell) && !isNumber(cell))
  );
}

function countsUp(cells: readonly string[], from: number): boolean {
  return cells.every((cell: string, k: number): boolean => cell === String(from + k));
}

function splitRows(sample: readonly Line[], delimiter: Delimiter): { rows: Row[]; margin: number } {
  const records = sample.map(({ text }: Line): string[] => splitCells(text, delimiter));
  const indents = records
    .filter((cells: string[]): boolean => cells.some(isValue) || cells.filter(Boolean).length > 1)
    .map((cells: string[]): number => cells.findIndex(Boolean));
  const margin = indents.length > 1 ? Math.min(...indents) : 0;
  const rows = sample.map((line: Line, k: number): Row => {
    const cells = records[k].slice(margin);
    return { ...line, cells, width: filledWidth(cells) };
  });
  return { rows: rows.filter(({ width }: Row): boolean => width > 0), margin };
}

/** The width that most rows have; on a tie, the earliest that does not follow a name. */
function commonWidth(rows: readonly Row[]): number {
  const support = ({ width, cells }: Row): number =>
    rows.filter((row: Row): boolean => row.width === width).length +
    (isName(cells[0]) ? width / (1 + width) : 1) / 2;
  return rows.reduce((best: Row, row: Row): Row => (support(row) > support(best) ? row : best))
    .width;
}

/** The first row that is not a title or a header. A faulty row counts, so that it is reported. */
function findStart(rows: readonly Row[], width: number, hasNames: boolean): number {
  const clean = rows.findIndex(
    (row: Row): boolean =>
      isNumeric(row) && (!isName(row.cells[0]) || (hasNames && row.width === width)),
  );
  const above = clean < 0 ? rows : rows.slice(0, clean);
  const header =
    clean < 0
      ? -1
      : above.findLastIndex((row: Row): boolean => isText(row) && row.width >= Math.max(width, 2));
  const isTitle = (row: Row): boolean =>
    isText(row) ||
    isUnits(row) ||
    (isName(row.cells[0]) && row.width !== width && !(hasNames && isNumeric(row)));
  return rows.findIndex((row: Row, k: number): boolean => k > header && !isTitle(row));
}

/** Whether a first row of numbers is a header: pandas's ",0,1,2", or years beside row names. */
function isNumericHeader({ cells, width, ...line }: Row, hasNames: boolean): boolean {
  const rest = cells.slice(1, width);
  if (cells[0] === "") return hasNames || (rest.length > 0 && countsUp(rest, 0));
  if (
    !(
      hasNames &&
      rest.length > 1 &&
      /^(19|20)\d\d$/.test(rest[0]) &&
      countsUp(rest, Number(rest[0]))
    )
  )
    return false;
  throw lineFault(
    line,
    "these years could be a header or data; set the option header to say which",
  );
}

/** Whether True and False name columns of numbers, as in a table of counts. */
function isBooleanHeader({ cells }: Row, next: Row): boolean {
  const namesNumbers = (cell: string, j: number): boolean =>
    isBoolean(cell) && isNumeral(next.cells[j] ?? "");
  return !cells.some(isNumeral) && cells.some(namesNumbers);
}

function describeTitles(titles: readonly Row[]): string[] {
  if (titles.length === 0) return [];
  const [{ number, text }, others] = [titles[0], titles.length - 1];
  const more = others > 0 ? ` and ${others} more` : "";
  return [`skipped line ${number} (${quote(text)})${more} above the numbers`];
}

function describeRowNames(column: number, heading: string | undefined, { cells }: Row): string {
  const named = heading ? ` (${quote(heading)})` : "";
  return `skipped column ${column}${named}, taken for row names such as ${quote(cells[0])}`;
}

/** A line one cell short is R's header above row names, or else a title. */
function isShortHeader(line: Row, body: readonly Row[], { decimal }: ParseOptions): boolean {
  if (/^\s*"[^"]*"\s*[^"]+$/.test(body[0].text)) return true;
  if (body[0].number > line.number + 1) return false;
  const isDecimal = ({ text }: Row): boolean => /^[+-]?\d+,\d+$/.test(text.trim());
  if (!decimal && /^\S+$/.test(line.text) && !line.text.includes(",") && body.every(isDecimal)) {
    throw lineFault(
      body[0],
      `${quote(body[0].text)} is ambiguous: one number or two; set the option decimal to point or comma`,
    );
  }
  if (
    line.width < 2 ||
    body.length < 3 ||
    !countsUp(
      body.map(({ cells }: Row): string => cells[0]),
      1,
    )
  )
    return false;
  throw lineFault(
    line,
    "this could be a title, or a header above numbered rows; start a title with #, or name the first column",
  );
}

/** Reads a table's layout from its first records, of which there is at least one. */
export function findLayout(sample: readonly Line[], options: ParseOptions): Layout {
  const delimiter = findDelimiter(sample, options.decimal);
  const { rows, margin } = splitRows(sample, delimiter);
  const withValues = rows.filter(({ cells }: Row): boolean => cells.some(isValue));
  if (withValues.length === 0) {
    throw lineFault(
      sample[0],
      `unknown format: no row of numbers follows ${quote(sample[0].text)}`,
    );
  }
  const numeric = rows.filter(isNumeric);
  const typical = numeric.length > 0 ? numeric : withValues;
  const usual = commonWidth(typical);
  const full = typical.filter(({ width }: Row): boolean => width === usual);
  let hasNames =
    usual > 1 &&
    2 * full.filter(({ cells }: Row): boolean => isName(cells[0])).length > full.length;

  let start = findStart(rows, usual, hasNames);
  if (start < 0) start = rows.indexOf(withValues[0]);
  let above = rows.slice(0, start).findLast((row: Row): boolean => !isUnits(row));
  const hasHeader = above !== undefined && above.width >= usual;
  if (
    !hasHeader &&
    start + 1 < rows.length &&
    (options.header ??
      (isBooleanHeader(rows[start], rows[start + 1]) || isNumericHeader(rows[start], hasNames)))
  )
    above = rows[start++];
  const body = rows.slice(start);

  // A last column with gaps is still a column, unlike the padding that spreadsheets add.
  const widths = [...(above ? [above] : []), ...body].map((row: Row): number => row.width);
  const width = Math.max(
    usual,
    ...widths.filter((each: number): boolean => each <= body[0].cells.length),
  );
  let names: readonly string[] | undefined;
  if (above?.width === width) {
    hasNames ||= width > 1 && /^(#|Unnamed: 0)?$/.test(above.cells[0]);
    names = above.cells.slice(hasNames ? 1 : 0, width);
  } else if (above?.width === width - 1 && (hasNames || isShortHeader(above, body, options))) {
    hasNames = true;
    names = above.cells.slice(0, above.width);
  }
  const first = margin + (hasNames ? 1 : 0);
  const titles = rows.slice(0, start).filter((row: Row): boolean => !(names && row === above));
  const skipped = describeTitles(titles);
  const heading = above?.width === width ? above.cells[0] : undefined;
  if (hasNames) skipped.push(describeRowNames(first, heading, body[0]));
  return {
    delimiter,
    firstLine: body[0].number,
    margin,
    first,
    end: margin + width,
    columnNames: names,
    skipped,
  };
}
