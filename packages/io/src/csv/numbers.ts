import { withPlainExponent } from "../text/cursor.js";

export type Mark = "point" | "comma";

/** A cell that holds a number. */
export interface Reading {
  readonly value: number;
  readonly imaginary?: number;
  /** The decimal mark that the cell shows, or that its grouping of thousands implies. */
  readonly mark?: Mark;
  /** Like 1.234, where the mark could also group thousands. */
  readonly isDoubtful?: boolean;
  /** Like 1.234,5 or 1.234.567, where the other mark certainly groups thousands. */
  readonly isGrouped?: boolean;
}

const PLAIN: RegExp =
  /^[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:[ed][+-]?\d+|(?<=\.\d*)[+-][1-9]\d\d)?$/i;
const DOUBTFUL: RegExp = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED: RegExp =
  /^([+-]?[1-9]\d{0,2}([.,'’ \u00a0\u2009\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

/** 1-2j as Python writes it, with brackets as NumPy, 1-2i as MATLAB and R, 1 - 2im as Julia. */
const COMPLEX: RegExp =
  /^\(?(?:(.*?[\d.]) ?(?=[+-]))?([+-]?) ?([\d.][\d.,]*(?:e[+-]?\d+)?)(?:[ij]|im)\)?$/i;

/** As programs write them, and spreadsheets in some languages. */
const BOOLEAN: RegExp = /^(?:(true|wahr|vrai|verdadero|vero)|false|falsch|faux|falso)$/i;

/** No number is longer, and the patterns stay quick. */
const LONGEST: number = 1100;

const markOf = (character: string): Mark => (character === "." ? "point" : "comma");

function readReal(cell: string): Reading | undefined {
  const plain = PLAIN.exec(cell);
  if (plain) {
    const character = plain[1] ?? plain[2];
    const direct = Number(cell);
    const value = Number.isNaN(direct) ? Number(withPlainExponent(cell.replace(",", "."))) : direct;
    return {
      value,
      mark: character ? markOf(character) : undefined,
      isDoubtful: DOUBTFUL.test(cell),
    };
  }
  const [, whole, separator, character, fraction = ""] = GROUPED.exec(cell) ?? [];
  if (whole === undefined) return undefined;
  const value = Number(`${whole.replaceAll(separator, "")}.${fraction}`);
  const isGrouped = separator === "." || separator === ",";
  if (isGrouped) return { value, mark: separator === "." ? "comma" : "point", isGrouped };
  return { value, mark: character ? markOf(character) : undefined };
}

/** The number in a cell, in any of the ways that spreadsheets and languages write one. */
export function readNumber(text: string): Reading | undefined {
  if (text.length > LONGEST) return undefined;
  const cell = text.includes("\u2212") ? text.replaceAll("\u2212", "-") : text;
  const real = readReal(cell);
  if (real) return real;
  const boolean = BOOLEAN.exec(cell);
  if (boolean) return { value: boolean[1] ? 1 : 0 };
  const [, first = "0", sign, second] = COMPLEX.exec(cell) ?? [];
  if (second === undefined) return undefined;
  const [a, b] = [readReal(first), readReal(sign + second)];
  if (!a || !b || a.isGrouped || b.isGrouped) return undefined;
  return { value: a.value, imaginary: b.value, mark: a.mark ?? b.mark };
}

export const isBoolean = (cell: string): boolean => BOOLEAN.test(cell);

/** Booleans count, as 1 and 0. */
export const isNumber = (cell: string): boolean => readNumber(cell) !== undefined;

/** What programs write for a value that is missing or not finite. */
export function isMissing(cell: string): boolean {
  return /^(?:[+-]?(?:nan|inf|infinity)|n\/?a|null|none|missing|#[A-Z/0]{2,9}[!?]?|###+|[-–—?.])$/i.test(
    cell,
  );
}

/** A number with something wrong or extra, such as 5%, $3 or 1.5 kg. It is never taken for a name. */
export function isNumberLike(cell: string): boolean {
  const isDate = /^\d{1,2}\.\d{1,2}\.\d{4}$/.test(cell);
  return (
    cell.length <= LONGEST &&
    !isDate &&
    /^[-+−(<>~'=$€£¥ ]*(?:[.,]?\d[\d.,' ]*[%‰$€£¥)*-]?|\d*[.,]\d+ ?\p{L}+)$/u.test(cell)
  );
}
