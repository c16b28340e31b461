import { FormatError, quote } from "../errors.js";
import { grow } from "../grow.js";
import type { Pull } from "../stream/source.js";
import { type Line, type LineQueue, lineFault } from "../text/line-queue.js";

/** A Fortran format of one repeated field, such as (1P,5D16.9). */
export interface FieldFormat {
  readonly perLine: number;
  /** With the blanks that go before each field. */
  readonly width: number;
  readonly letter: string;
  readonly decimals: number;
  /** A number without an exponent is divided by this power of ten. */
  readonly scale: number;
}

const FORMAT: RegExp =
  /^\((?:(-?\d+)P,?)?(\d*)\(?(?:(-?\d+)P,?)?(?:(\d+)X,)?([IFEDG])[SN]?(\d+)(?:\.(\d+))?(?:E\d+)?\)?\)$/;

/** An exponent of three digits leaves no room for its letter. */
const REAL: RegExp = /^([+-]?(?:\d+(\.\d*)?|(\.)\d+))(?:[EDQ]([+-]?\d+)|([+-]\d+))?$/i;
const INTEGER: RegExp = /^[+-]?\d+$/;

export function parseFormat(text: string | undefined, line: Line, what: string): FieldFormat {
  if (text === undefined) throw lineFault(line, `the format of the ${what} is missing`);
  const [, outerScale, repeat, innerScale, blanks = 0, letter, width, decimals = 0] =
    FORMAT.exec(text.replace(/\s/g, "").toUpperCase()) ?? [];
  const perLine = Number(repeat || 1);
  if (!(perLine > 0 && Number(width) > 0)) {
    throw lineFault(line, `the format ${quote(text)} of the ${what} is not one repeated field`);
  }
  const scale = Number(outerScale ?? innerScale ?? 0);
  return {
    perLine,
    width: Number(width) + Number(blanks),
    letter,
    decimals: Number(decimals),
    scale,
  };
}

function parseField(field: string, { letter, decimals, scale }: FieldFormat, line: Line): number {
  if (letter === "I") {
    if (INTEGER.test(field)) return Number(field);
    throw lineFault(line, `${quote(field)} is not a whole number`);
  }
  const [, digits, point, barePoint, marked, bare] = REAL.exec(field) ?? [];
  if (digits === undefined) throw lineFault(line, `${quote(field)} is not a finite number`);
  const impliedDecimals = point || barePoint || Number(digits) === 0 ? 0 : decimals;
  if (impliedDecimals > 0 && letter !== "F") {
    throw lineFault(
      line,
      `${quote(field)} has no decimal point, so Fortran and C would read it differently`,
    );
  }
  const value = Number(`${digits}e${Number(marked ?? bare ?? -scale) - impliedDecimals}`);
  if (Number.isFinite(value)) return value;
  throw lineFault(line, `${quote(field)} is too large for float64; entries must be finite`);
}

/**
 * Up to `most` fields of a line. Some programs separate fields by blanks and miss the declared
 * columns, so a line of nothing but numbers between blanks is taken at its word if their count fits.
 */
function fieldsOf({ text }: Line, { width }: FieldFormat, most: number): string[] {
  const words = text.trimStart().split(/\s+/);
  if (words.length === most && words.every((word: string): boolean => REAL.test(word)))
    return words;
  const fields: string[] = [];
  for (let at = 0; at < text.length && fields.length < most; at += width) {
    // Old compilers print a blank for an exponent's plus sign.
    fields.push(
      text
        .slice(at, at + width)
        .trim()
        .replace(/(?<=[EDQ]) (?=\d)/i, "+"),
    );
  }
  return fields;
}

/**
 * Reads a block of `count` numbers, which starts on a new line.
 *
 * @param faultOf - Why a number is refused, if it is.
 */
export function* readBlock(
  lines: LineQueue,
  format: FieldFormat,
  count: number,
  what: string,
  faultOf?: (value: number) => string | undefined,
): Pull<Float64Array> {
  let numbers: Float64Array = new Float64Array(0);
  for (let present = 0; present < count; ) {
    const line = yield* lines.next();
    const expected = Math.min(format.perLine, count - present);
    const fields = line ? fieldsOf(line, format, expected) : [];
    if (!line || (fields.length < expected && !(yield* lines.peek()))) {
      throw new FormatError(
        `truncated: ${count} ${what} declared, ${present + fields.length} present`,
      );
    }
    if (fields.length < expected) {
      throw lineFault(line, `expected ${expected} ${what}, and found ${fields.length}`);
    }
    numbers = grow(numbers, present + expected, count);
    for (const field of fields) {
      const value = parseField(field, format, line);
      const fault = faultOf?.(value);
      if (fault) throw lineFault(line, fault);
      numbers[present++] = value;
    }
  }
  return numbers;
}
