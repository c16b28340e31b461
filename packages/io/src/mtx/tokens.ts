import { quote } from "../errors.js";
import { type Cursor, isLineEnd } from "../text/cursor.js";

const PERCENT: number = 0x25;

/** Moves to the next token, if one comes before the line's end or a comment. */
export function hasToken(cursor: Cursor): boolean {
  const byte = cursor.skipBlanks();
  return !isLineEnd(byte) && byte !== PERCENT;
}

function tokenStart(cursor: Cursor, what: string): number {
  if (!hasToken(cursor)) throw cursor.fault(`truncated line: the ${what} is missing`);
  return cursor.at;
}

/** A token that must be digits, such as a size or an index. */
export function readInteger(cursor: Cursor, what: string): number {
  const start = tokenStart(cursor, what);
  const value = cursor.scanInteger();
  if (!Number.isNaN(value) && cursor.isAtWordEnd) return value;
  throw cursor.fault(`the ${what} ${quote(cursor.wordFrom(start))} is not a plain whole number`);
}

function whyNotAValue(word: string, isTooLarge: boolean): string {
  if (isTooLarge) return "is too large for float64; entries must be finite";
  if (/^[+-]?(nan|inf|1\.#(inf|ind|qnan))/i.test(word)) {
    return "is NaN or infinite; entries must be finite";
  }
  if (/^[+-]?[\d.]*,\d/.test(word)) return "is not a number; use a decimal point and no commas";
  if (word.includes("\u2212")) return "is not a number; use the ASCII minus sign";
  return "is not a number";
}

/** A token that must be a finite decimal number. */
export function readValue(cursor: Cursor, what: string): number {
  const start = tokenStart(cursor, what);
  const value = cursor.scanDecimal();
  if (Number.isFinite(value) && cursor.isAtWordEnd) return value;
  const isTooLarge = !Number.isNaN(value) && cursor.isAtWordEnd;
  const word = cursor.wordFrom(start);
  throw cursor.fault(`${quote(word)} ${whyNotAValue(word, isTooLarge)}`);
}

/** Refuses anything but a comment after `what`, the last token that belongs on the line. */
export function endLine(cursor: Cursor, what: string): void {
  if (!hasToken(cursor)) return;
  const word = quote(cursor.wordFrom(cursor.at));
  throw cursor.fault(`surplus ${word}: the line should end after the ${what}`);
}
