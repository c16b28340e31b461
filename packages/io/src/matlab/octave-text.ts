import type { Field, Matrix } from "@orthoblock/core";
import { checkSizes, fromRowMajor } from "../assemble/dense.js";
import { fromListing } from "../assemble/indices.js";
import { FormatError, quote } from "../errors.js";
import { finite } from "../finite.js";
import type { InputFormat, MatrixFile, ParseOptions } from "../format.js";
import { NumberList } from "../grow.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { decodeHead } from "../text/encoding.js";
import { type Line, LineQueue, lineFault } from "../text/line-queue.js";
import { MAX_ROW_BYTES } from "../text/lines.js";
import { Variables } from "../variables.js";

const KEYWORD: RegExp = /^[#%] (\w+): (.*)$/;
const NUMERIC_TYPE: RegExp =
  /^(global )?(sparse |float |u?int\d+ )?(bool|(bool |complex )?(diagonal )?(matrix|scalar))$/;

/** The lines such as "# rows: 3" above a variable's numbers. */
type Keywords = ReadonlyMap<string, string>;

function parseWord(word: string, line: Line): number {
  const value = /^[+-]?[\d.]/.test(word) && !/[xob]/i.test(word) ? Number(word) : Number.NaN;
  if (!Number.isNaN(value) || word === "NaN" || word === "NA") return value;
  if (/^-?Inf$/.test(word)) return Number(`${word}inity`);
  throw lineFault(line, `${quote(word)} is not a number`);
}

function* readNumbers(lines: LineQueue): Pull<Float64Array> {
  const numbers = new NumberList();
  for (
    let line = yield* lines.peek();
    line && !/^[#%]/.test(line.text);
    line = yield* lines.peek()
  ) {
    for (const word of line.text.match(/[^\s(,)]+/g) ?? []) numbers.push(parseWord(word, line));
    yield* lines.next();
  }
  return numbers.take();
}

function checkCount(numbers: Float64Array, needed: number): void {
  if (numbers.length === needed) return;
  const fault = numbers.length < needed ? "truncated" : "too many entries";
  throw new FormatError(`${fault}: ${needed} numbers declared, ${numbers.length} present`);
}

function build(keywords: Keywords, [rows, cols]: readonly number[], numbers: Float64Array): Matrix {
  const type = keywords.get("type") ?? "";
  const [field, parts]: [Field, number] = type.includes("complex") ? ["complex", 2] : ["real", 1];
  if (Number(keywords.get("ndims")) > 2) {
    throw new FormatError("the array has more dimensions than the 2 of a matrix");
  }
  checkSizes(rows, cols);
  if (type.includes("sparse")) {
    const width = 2 + parts;
    checkCount(numbers, Number(keywords.get("nnz")) * width);
    const columns = (from: number, to: number): Float64Array =>
      numbers.filter((_: number, k: number): boolean => k % width >= from && k % width < to);
    return fromListing(
      { rows, cols, field, row: columns(0, 1), col: columns(1, 2), data: columns(2, width) },
      1,
    );
  }
  if (type.includes("diagonal")) {
    checkCount(numbers, Math.min(rows, cols) * parts);
    const row = new Int32Array(Math.min(rows, cols)).map((_: number, k: number): number => k);
    return fromListing({ rows, cols, field, row, col: row.slice(), data: numbers });
  }
  checkCount(numbers, rows * cols * parts);
  return finite(
    keywords.has("ndims")
      ? { rows, cols, field, data: numbers }
      : fromRowMajor(rows, cols, numbers, field),
  );
}

function* readVariable(lines: LineQueue, name: string, variables: Variables): Pull<void> {
  const keywords = new Map<string, string>();
  for (;;) {
    const [, key, value] = KEYWORD.exec((yield* lines.peek())?.text ?? "") ?? [];
    if (key === undefined || key === "name") break;
    keywords.set(key, value);
    yield* lines.next();
  }
  if (!NUMERIC_TYPE.test(keywords.get("type") ?? "")) return;
  const numbers = yield* readNumbers(lines);
  // After "# ndims" the sizes are the first numbers, and the entries go by columns.
  const sizes = keywords.has("ndims") ? 2 : 0;
  const shape =
    sizes > 0
      ? [numbers[0], numbers[1]]
      : ["rows", "columns"].map((key: string): number => Number(keywords.get(key) ?? 1));
  variables.add(name, shape, (): Matrix => build(keywords, shape, numbers.subarray(sizes)));
}

function* read(source: ByteSource, { variable }: ParseOptions): Pull<MatrixFile> {
  const lines = new LineQueue(source, MAX_ROW_BYTES);
  const variables = new Variables();
  for (let line = yield* lines.next(); line; line = yield* lines.next()) {
    const name = /^[#%] name: (\w+)$/.exec(line.text)?.[1];
    if (name !== undefined) yield* readVariable(lines, name, variables);
  }
  return variables.choose(variable);
}

/** What Octave's `save` writes by default. The fields of a struct count as variables. */
export const octaveText: InputFormat = {
  matches: (head: Uint8Array): boolean => /^[#%] name: \S+\s+[#%] type: /m.test(decodeHead(head)),
  read,
  hasVariables: true,
};
