import type { Field } from "@orthoblock/core";
import { checkSizes } from "../assemble/dense.js";
import type { Symmetry } from "../assemble/symmetry.js";
import { FormatError, quote } from "../errors.js";
import type { Pull } from "../stream/source.js";
import { type Line, type LineQueue, lineFault } from "../text/line-queue.js";
import { type FieldFormat, parseFormat } from "./fortran.js";

/** The third line: the type in three letters, and the sizes. */
export const TYPE_LINE: RegExp = /^ *([rcipq])([suhzr])([ae])((?:[ \t]+\d+){3,4})[ \t]*$/im;

const SYMMETRIES: Readonly<Record<string, Symmetry | undefined>> = {
  s: "symmetric",
  h: "hermitian",
  z: "skew-symmetric",
};

export interface RhsHeader {
  /** Stored as the matrix is, and not in full. */
  readonly isLikeMatrix: boolean;
  readonly cols: number;
  readonly indexCount: number;
  readonly format: FieldFormat;
}

export interface Header {
  readonly field: Field;
  readonly symmetry: Symmetry;
  /** The matrix is a sum of small dense ones, each with a list of its rows. */
  readonly isElemental: boolean;
  readonly rows: number;
  readonly cols: number;
  /** Columns, or elements. */
  readonly groups: number;
  readonly indexCount: number;
  readonly pointerFormat: FieldFormat;
  readonly indexFormat: FieldFormat;
  /** A pattern has none. */
  readonly valueFormat?: FieldFormat;
  readonly rhs?: RhsHeader;
}

function* nextLine(lines: LineQueue): Pull<Line> {
  const line = yield* lines.next();
  if (line) return line;
  throw new FormatError("truncated in the Harwell-Boeing header");
}

function* readRhsHeader(lines: LineQueue, format: FieldFormat): Pull<RhsHeader | undefined> {
  const line = yield* nextLine(lines);
  const [, kind, cols, indexCount = 0] =
    /^ *([fm])[a-z ]{2}\s*(\d+)(?:\s+(\d+))?$/i.exec(line.text) ?? [];
  if (!kind) throw lineFault(line, `${quote(line.text)} does not describe right-hand sides`);
  const rhs = {
    isLikeMatrix: /m/i.test(kind),
    cols: Number(cols),
    indexCount: Number(indexCount),
    format,
  };
  checkSizes(rhs.cols, rhs.indexCount);
  return rhs.cols > 0 ? rhs : undefined;
}

export function* readHeader(lines: LineQueue): Pull<Header> {
  // The title may be blank, so the lines are found from the one that gives the type.
  let [counts, typeLine] = [yield* nextLine(lines), yield* nextLine(lines)];
  while (!TYPE_LINE.test(typeLine.text)) [counts, typeLine] = [typeLine, yield* nextLine(lines)];
  const [, kind, shape, storage, sizes] = TYPE_LINE.exec(typeLine.text.toLowerCase()) ?? [];
  const [rows, groups, indexCount] = sizes.trim().split(/\s+/).map(Number);
  checkSizes(rows, groups, indexCount);
  const [isElemental, symmetry] = [storage === "e", SYMMETRIES[shape] ?? "general"];
  const cols = isElemental ? rows : groups;
  if (isElemental && shape === "r") throw lineFault(typeLine, "rectangular elements are not read");
  if (symmetry !== "general" && rows !== cols) {
    throw lineFault(typeLine, `a ${symmetry} matrix must be square, not ${rows}×${cols}`);
  }

  const line = yield* nextLine(lines);
  const formats: readonly string[] = line.text.match(/\((?:[^()]|\([^()]*\))*\)/g) ?? [];
  const hasRhs = Number(counts.text.trim().split(/\s+/)[4]) > 0;
  const isPattern = kind === "p" || kind === "q";
  return {
    ...{
      field: kind === "c" ? "complex" : "real",
      symmetry,
      isElemental,
      rows,
      cols,
      groups,
      indexCount,
    },
    pointerFormat: parseFormat(formats[0], line, "pointers"),
    indexFormat: parseFormat(formats[1], line, "indices"),
    valueFormat: isPattern ? undefined : parseFormat(formats[2], line, "values"),
    rhs: hasRhs
      ? yield* readRhsHeader(lines, parseFormat(formats[3] ?? formats[2], line, "right-hand sides"))
      : undefined,
  };
}
