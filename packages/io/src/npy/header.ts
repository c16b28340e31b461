import { latin1, viewOf } from "../bytes.js";
import { FormatError, quote } from "../errors.js";
import type { ByteSource, Pull } from "../stream/source.js";

export const MAGIC: string = "\x93NUMPY";

/** All that version 1 can hold. Only record arrays need more. */
const MAX_HEADER_BYTES: number = 0xffff;

export interface Header {
  readonly descr: string;
  readonly isFortranOrder: boolean;
  readonly shape: readonly number[];
}

/** Reads all that comes before the data, and returns the text of its dictionary. */
export function* readHeaderText(source: ByteSource): Pull<string> {
  const what = "the .npy header";
  const prefix = yield* source.take(MAGIC.length + 2, what);
  if (!latin1(prefix).startsWith(MAGIC)) throw new FormatError("this is not a .npy file");
  const [major, minor] = prefix.subarray(MAGIC.length);
  if (major < 1 || major > 3 || minor !== 0) {
    throw new FormatError(`unknown .npy version ${major}.${minor}; 1.0, 2.0 and 3.0 are read`);
  }
  const view = viewOf(yield* source.take(major === 1 ? 2 : 4, what));
  const length = major === 1 ? view.getUint16(0, true) : view.getUint32(0, true);
  if (length > MAX_HEADER_BYTES) {
    throw new FormatError(`${what} claims ${length} bytes; the limit is ${MAX_HEADER_BYTES}`);
  }
  return latin1(yield* source.take(length, what)).trim();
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
  return items.map((item: string): number => Number.parseInt(item, 10));
}

/** Understands `{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }`. */
export function parseHeader(text: string): Header {
  const items = parseDictionary(text);
  const take = (key: string, form: RegExp): string => {
    const value = items.get(key) ?? "";
    if (!form.test(value)) throw new FormatError(`the .npy header has no valid ${key}`);
    items.delete(key);
    return value;
  };
  const descr = take("descr", /^['"]/).slice(1, -1);
  const isFortranOrder = take("fortran_order", /^(True|False)$/) === "True";
  const shape = parseShape(take("shape", /^\(/));
  const [surplus] = items.keys();
  if (surplus) throw new FormatError(`the .npy header has the unknown key ${quote(surplus)}`);
  return { descr, isFortranOrder, shape };
}
