import { FormatError } from "../errors.js";
import { decodeText } from "./encoding.js";
import { roundDecimal } from "./round-decimal.js";

export const LF: number = 0x0a;
export const CR: number = 0x0d;
const TAB: number = 0x09;
const SPACE: number = 0x20;
const PLUS: number = 0x2b;
const MINUS: number = 0x2d;
const POINT: number = 0x2e;
const ZERO: number = 0x30;

/** Digits that always fit a double exactly. */
const EXACT_DIGITS: number = 15;
const FULL_HEAD: number = 10 ** (EXACT_DIGITS - 1);

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;
const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;

/** One of d, D, e and E. */
const isExponentMark = (byte: number): boolean => (byte | 0x21) === 0x65;

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

const utf8: TextDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * A position in a line of text. The line's end is always among the bytes, so no scan checks bounds.
 * A scan takes the longest number at the position; what may follow it is up to the format.
 */
export class Cursor {
  at: number = 0;
  /** Counts from 1. */
  line: number = 1;

  constructor(public bytes: Uint8Array) {}

  fault(cause: string): FormatError {
    return new FormatError(`line ${this.line}: ${cause}`);
  }

  /** Moves past spaces and tabs, and returns the byte after them. */
  skipBlanks(): number {
    const { bytes } = this;
    let { at } = this;
    while (isBlank(bytes[at])) at++;
    this.at = at;
    return bytes[at];
  }

  skipToLineEnd(): void {
    while (!isLineEnd(this.bytes[this.at])) this.at++;
  }

  /** The rest of the line. */
  restOfLine(): string {
    const start = this.at;
    this.skipToLineEnd();
    return decodeText(this.bytes.subarray(start, this.at));
  }

  get isAtWordEnd(): boolean {
    const byte = this.bytes[this.at];
    return isBlank(byte) || isLineEnd(byte);
  }

  /** The text from `start` to the next blank. */
  wordFrom(start: number): string {
    this.at = start;
    while (!this.isAtWordEnd) this.at++;
    return utf8.decode(this.bytes.subarray(start, this.at));
  }

  /** Digits after an optional sign, or NaN. Exact up to 2⁵³. */
  scanInteger(): number {
    const { bytes } = this;
    let { at } = this;
    const sign = bytes[at];
    if (sign === MINUS || sign === PLUS) at++;
    if (!isDigit(bytes[at])) return Number.NaN;
    let value = 0;
    while (isDigit(bytes[at])) value = value * 10 + (bytes[at++] - ZERO);
    this.at = at;
    return sign === MINUS ? -value : value;
  }

  /** A decimal number with an optional E or D exponent, correctly rounded, or NaN. */
  scanDecimal(): number {
    const { bytes } = this;
    const sign = bytes[this.at];
    const start = sign === MINUS || sign === PLUS ? this.at + 1 : this.at;
    let at = start;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let point = -1;
    for (; ; at++) {
      const byte = bytes[at];
      if (!isDigit(byte)) {
        if (byte !== POINT || point >= 0) break;
        point = at;
      } else if (head < FULL_HEAD) {
        head = head * 10 + (byte - ZERO);
      } else {
        tail = tail * 10 + (byte - ZERO);
        tailDigits++;
      }
    }
    if (at - start === (point < 0 ? 0 : 1)) return Number.NaN;
    let exponent = point < 0 ? 0 : point + 1 - at;
    this.at = at;
    if (isExponentMark(bytes[at])) {
      this.at++;
      exponent += this.scanInteger();
      if (Number.isNaN(exponent)) return Number.NaN;
    }
    let value =
      tailDigits <= EXACT_DIGITS ? roundDecimal(head, tail, tailDigits, exponent) : Number.NaN;
    if (Number.isNaN(value)) value = this.slowDecimalFrom(start);
    return sign === MINUS ? -value : value;
  }

  private slowDecimalFrom(start: number): number {
    return Number(utf8.decode(this.bytes.subarray(start, this.at)).replace(/d/i, "e"));
  }
}
