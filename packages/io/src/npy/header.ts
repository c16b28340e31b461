import { latin1 } from "../bytes.js";
import { FormatError, quote } from "../errors.js";
import { MAX_COUNT } from "../reader.js";
import { type Dtype, parseDtype } from "./dtype.js";

export const MAGIC: string = "\x93NUMPY";

/** The magic string, the version and the header's length, in their longest form. */
const PREFIX_BYTES: number = 12;

/** All that version 1 can hold. Only record arrays need more. */
const MAX_HEADER_BYTES: number = 0xffff;

export interface Header {
  readonly rows: number;
  readonly cols: number;
  readonly isColumnMajor: boolean;
  readonly dtype: Dtype;
}

/** Where the header's text lies in a file that starts with `head`. The data follows at `end`. */
export function locateHeader(head: Uint8Array): { start: number; end: number } {
  if (head.length < PREFIX_BYTES) throw new FormatError("truncated in the .npy header");
  const [major, minor] = head.subarray(MAGIC.length);
  if (major < 1 || major > 3 || minor !== 0) {
    throw new FormatError(`unknown .npy version ${major}.${minor}; 1.0, 2.0 and 3.0 are read`);
  }
  const view = new DataView(head.buffer, head.byteOffset);
  const [start, length] =
    major === 1 ? [10, view.getUint16(8, true)] : [PREFIX_BYTES, view.getUint32(8, true)];
  if (length > MAX_HEADER_BYTES) {
    throw new FormatError(
      `the .npy header claims ${length} bytes; the limit is ${MAX_HEADER_BYTES}`,
    );
  }
  return { start, end: start + length };
}

function malformed(text: string): FormatError {
  return new FormatError(`the .npy header is malformed at ${quote(text)}`);
}

/** The values of a Python dictionary of strings, booleans and flat tuples, as their source text. */
function parseDictionary(text: string): Map<string, string> {
  if (!text.startsWith("{")) throw malformed(text);
  const item = /^\s*(['"])(\w+)\1\s*:\s*('[^']*'|"[^"]*"|True|False|\([^()]*\))\s*(?:,|(?=\}))/;
  const items = new Map<string, string>();
  let rest = text.slice(1);
  for (let match = item.exec(rest); match && !items.has(match[2]); match = item.exec(rest)) {
    items.set(match[2], match[3]);
    rest = rest.slice(match[0].length);
  }
  rest = rest.trim();
  if (/^['"]descr['"]\s*:\s*\[/.test(rest)) {
    throw new FormatError("the array has records with named fields; save a plain numeric array");
  }
  if (rest !== "}") throw malformed(rest || text);
  return items;
}

function parseShape(tuple: string): number[] {
  const items = tuple.slice(1, -1).split(",");
  if (items[items.length - 1].trim() === "") items.pop();
  // Python 2 wrote long integers as 2L.
  if (!items.every((item: string): boolean => /^\d+L?$/.test(item.trim()))) throw malformed(tuple);
  const shape = items.map((item: string): number => Number.parseInt(item, 10));
  if (shape.length > 2) {
    const found = `${shape.length} dimensions, with the shape ${quote(tuple)}`;
    throw new FormatError(`the array has ${found}; a matrix has at most 2`);
  }
  if (Math.max(...shape) > MAX_COUNT) {
    throw new FormatError(`the shape ${quote(tuple)} has more than ${MAX_COUNT} rows or columns`);
  }
  return shape;
}

/** Understands `{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }`. */
export function parseHeader(bytes: Uint8Array): Header {
  const items = parseDictionary(latin1(bytes).trim());
  const take = (key: string, form: RegExp): string => {
    const value = items.get(key) ?? "";
    if (!form.test(value)) throw new FormatError(`the .npy header has no valid ${key}`);
    items.delete(key);
    return value;
  };
  const dtype = parseDtype(take("descr", /^['"]/).slice(1, -1));
  const isFortranOrder = take("fortran_order", /^(True|False)$/) === "True";
  const [rows = 1, cols = 1] = parseShape(take("shape", /^\(/));
  const [surplus] = items.keys();
  if (surplus) throw new FormatError(`the .npy header has the unknown key ${quote(surplus)}`);
  return { rows, cols, dtype, isColumnMajor: isFortranOrder || rows <= 1 || cols <= 1 };
}
