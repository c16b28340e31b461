import { viewOf } from "../bytes.js";
import { FormatError } from "../errors.js";
import { decodeText } from "./encoding.js";
import { roundDecimal } from "./round-decimal.js";

/** An enum, because the build inlines its members into the hot loops, and constants it does not. */
export enum Byte {
  Tab = 0x09,
  Lf = 0x0a,
  Cr = 0x0d,
  Space = 0x20,
  Plus = 0x2b,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
}

/** Digits that always fit a double exactly. */
const EXACT_DIGITS: number = 15;

const isDigit = (byte: number): boolean => byte >= Byte.Zero && byte <= Byte.Zero + 9;
const isBlank = (byte: number): boolean => byte === Byte.Space || byte === Byte.Tab;

/** One of d, D, e and E. */
const isExponentMark = (byte: number): boolean => (byte | 0x21) === 0x65;

/** Fortran leaves out the letter of an exponent of three digits, as in 0.3-100. */
function isBareExponent(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== Byte.Minus && bytes[at] !== Byte.Plus) return false;
  let end = at + 1;
  while (isDigit(bytes[end])) end++;
  return end - at === 4 && bytes[at + 1] !== Byte.Zero;
}

/** A decimal number as `Number` reads it, from one whose exponent has a D or no letter. */
export const withPlainExponent = (text: string): string =>
  text.replace(/d|(?<=[\d.])(?=[+-])/i, "e");

export const isLineEnd = (byte: number): boolean => byte === Byte.Lf || byte === Byte.Cr;

const utf8: TextDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * A position in a line of text. The line's end is always among the bytes, so no scan checks bounds.
 * A scan takes the longest number at the position; what may follow it is up to the format.
 */
export class Cursor {
  at: number = 0;
  /** Counts from 1. */
  line: number = 1;

  bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = viewOf(this.bytes);

  /** Makes room for `length` bytes, and for the three that a scan may look at beyond them. */
  reserve(length: number): void {
    if (length + 3 <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * length + 3);
    bytes.set(this.bytes);
    [this.bytes, this.view] = [bytes, viewOf(bytes)];
  }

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
    if (sign === Byte.Minus || sign === Byte.Plus) at++;
    if (!isDigit(bytes[at])) return Number.NaN;
    let value = 0;
    while (isDigit(bytes[at])) value = value * 10 + (bytes[at++] - Byte.Zero);
    this.at = at;
    return sign === Byte.Minus ? -value : value;
  }

  /** A decimal number with an optional exponent, correctly rounded, or NaN. */
  scanDecimal(): number {
    const { bytes, view } = this;
    const sign = bytes[this.at];
    const start = sign === Byte.Minus || sign === Byte.Plus ? this.at + 1 : this.at;
    let at = start;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let point = -1;
    // `head` takes the first 15 significant digits, four at a time where it can.
    for (;;) {
      while (head < 1e11) {
        const word = view.getInt32(at, true);
        const digits = (word - 0x30303030) | 0;
        if ((digits | (word + 0x46464646)) & 0x80808080) break;
        const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
        head = head * 1e4 + ((pairs & 0xff) * 100 + (pairs >> 16));
        at += 4;
      }
      let digit = bytes[at] - Byte.Zero;
      for (; digit >>> 0 < 10 && head < 1e14; digit = bytes[++at] - Byte.Zero)
        head = head * 10 + digit;
      for (; digit >>> 0 < 10; digit = bytes[++at] - Byte.Zero, tailDigits++)
        tail = tail * 10 + digit;
      if (bytes[at] !== Byte.Point || point >= 0) break;
      point = at++;
    }
    if (at - start === (point < 0 ? 0 : 1)) return Number.NaN;
    let exponent = point < 0 ? 0 : point + 1 - at;
    this.at = at;
    if (isExponentMark(bytes[at])) {
      this.at++;
      exponent += this.scanInteger();
      if (Number.isNaN(exponent)) return Number.NaN;
    } else if (point >= 0 && isBareExponent(bytes, at)) exponent += this.scanInteger();
    let value =
      tailDigits <= EXACT_DIGITS ? roundDecimal(head, tail, tailDigits, exponent) : Number.NaN;
    if (Number.isNaN(value)) value = this.slowDecimalFrom(start);
    return sign === Byte.Minus ? -value : value;
  }

  private slowDecimalFrom(start: number): number {
    return Number(withPlainExponent(utf8.decode(this.bytes.subarray(start, this.at))));
  }
}
