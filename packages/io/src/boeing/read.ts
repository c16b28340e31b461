import {
  allocateArray,
  type CsrMatrix,
  type Matrix,
  partsOf,
  requireMemory,
} from "@orthoblock/core";
import type { Entries } from "../assemble/compress.js";
import { fromListing, outOfRange, ownersOf } from "../assemble/indices.js";
import { assembleSparse, checkSparseSize } from "../assemble/sparse.js";
import { diagonalFault } from "../assemble/symmetry.js";
import { FormatError, place } from "../errors.js";
import type { InputFormat, MatrixFile } from "../format.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { decodeHead } from "../text/encoding.js";
import { LineQueue } from "../text/line-queue.js";
import { MAX_LINE_BYTES } from "../text/lines.js";
import { countElementValues, elementEntries } from "./elements.js";
import { readBlock } from "./fortran.js";
import { type Header, type RhsHeader, readHeader, TYPE_LINE } from "./header.js";

/** An element of n rows has n² entries, and a pattern pays for them with no values. */
const MAX_PATTERN_GROWTH: number = 1000;

/** Row indices in groups, which are columns or elements. */
interface Structure {
  /** These count from 1, and the others from 0. */
  readonly pointers: Float64Array;
  readonly row: Int32Array;
  readonly group: Int32Array;
}

function* readStructure(
  lines: LineQueue,
  header: Header,
  groups: number,
  count: number,
): Pull<Structure> {
  const pointers = yield* readBlock(lines, header.pointerFormat, groups + 1, "pointers");
  const indices = yield* readBlock(
    lines,
    header.indexFormat,
    count,
    "indices",
    (i: number): string | undefined =>
      Number.isInteger(i) && i >= 1 && i <= header.rows ? undefined : outOfRange("row", i, header),
  );
  const row = allocateArray(Int32Array, count, "a sparse matrix");
  for (let k = 0; k < count; k++) row[k] = indices[k] - 1;
  return { pointers, row, group: ownersOf(pointers, groups, count, 1) };
}

function checkDiagonal({ row, col, data, field }: Entries, { symmetry }: Header): void {
  for (let k = 0; k < row.length; k++) {
    const fault = row[k] === col[k] && diagonalFault(symmetry, data, k, partsOf(field));
    if (fault) throw new FormatError(`${place(row[k], col[k])}: ${fault}`);
  }
}

function* readMatrix(
  lines: LineQueue,
  header: Header,
  { pointers, row, group }: Structure,
): Pull<CsrMatrix> {
  const { rows, cols, field, symmetry, isElemental, valueFormat } = header;
  const count = isElemental ? countElementValues(pointers, symmetry) : row.length;
  checkSparseSize(rows, cols, symmetry === "general" ? count : 2 * count, partsOf(field));
  if (!valueFormat && count > MAX_PATTERN_GROWTH * row.length) {
    throw new FormatError(
      `the pattern's elements have over ${MAX_PATTERN_GROWTH} entries for each index`,
    );
  }
  const data = valueFormat
    ? yield* readBlock(lines, valueFormat, count * partsOf(field), "values")
    : allocateArray(Float64Array, count, "a sparse matrix").fill(1);
  const entries = isElemental
    ? elementEntries(header, pointers, row, data)
    : { rows, cols, field, row, col: group, data };
  checkDiagonal(entries, header);
  const A = assembleSparse(entries, count, symmetry);
  // Elements overlap, and a pattern has no values to sum.
  if (isElemental && !valueFormat) A.data.fill(1);
  return A;
}

function* readRhs(
  lines: LineQueue,
  header: Header,
  rhs: RhsHeader,
  elements: Structure,
): Pull<Matrix> {
  const { rows, field } = header;
  const { cols, format } = rhs;
  const readValues = (count: number): Pull<Float64Array> => {
    requireMemory(8 * count * partsOf(field), "the declared right-hand sides");
    return readBlock(lines, format, count * partsOf(field), "right-hand side values");
  };
  if (!rhs.isLikeMatrix) return { rows, cols, data: yield* readValues(rows * cols), field };
  if (!header.isElemental) {
    const { row, group: col } = yield* readStructure(lines, header, cols, rhs.indexCount);
    return fromListing({ rows, cols, field, row, col, data: yield* readValues(row.length) });
  }
  const { length } = elements.row;
  const data = yield* readValues(length * cols);
  const col = new Int32Array(length * cols).map((_: number, k: number): number =>
    Math.floor(k / length),
  );
  const row = col.map((_: number, k: number): number => elements.row[k % length]);
  return fromListing({ rows, cols, field, row, col, data });
}

function* read(source: ByteSource): Pull<MatrixFile> {
  const lines = new LineQueue(source, MAX_LINE_BYTES);
  const header = yield* readHeader(lines);
  requireMemory(
    8 * header.groups + 24 * header.indexCount,
    `the declared matrix of ${header.indexCount} entries`,
  );
  const structure = yield* readStructure(lines, header, header.groups, header.indexCount);
  const matrix = yield* readMatrix(lines, header, structure);
  // Guesses and solutions may follow, and are left unread.
  return header.rhs
    ? { matrix, rhs: yield* readRhs(lines, header, header.rhs, structure) }
    : { matrix };
}

/** Harwell-Boeing, and its successor Rutherford-Boeing. */
export const boeing: InputFormat = {
  matches(head: Uint8Array): boolean {
    const text = decodeHead(head);
    const type = TYPE_LINE.exec(text);
    return type !== null && /^\s*\(/.test(text.slice(type.index + type[0].length));
  },
  read,
};
