import type { Field } from "@orthoblock/core";
import type { Symmetry } from "../assemble/symmetry.js";
import { quote } from "../errors.js";
import { MAX_COUNT } from "../format.js";
import type { Cursor } from "../text/cursor.js";
import { endLine, hasToken, readInteger } from "./tokens.js";

type Values = "real" | "double" | "integer" | "unsigned-integer" | "complex" | "pattern";

/** What the first line says. */
export interface Banner {
  readonly isVector: boolean;
  readonly isSparse: boolean;
  readonly values: Values;
  readonly symmetry: Symmetry;
}

/** What the banner and the size line say together. */
export interface Header extends Banner {
  readonly field: Field;
  readonly rows: number;
  readonly cols: number;
  /** How many entries the file lists. */
  readonly count: number;
}

function readChoice<T extends string>(cursor: Cursor, what: string, choices: readonly T[]): T {
  const word = hasToken(cursor) ? cursor.wordFrom(cursor.at) : "";
  const choice = choices.find((known: T): boolean => known === word.toLowerCase());
  if (choice) return choice;
  const fault = word ? `unknown ${what} ${quote(word)}` : `truncated banner: no ${what}`;
  throw cursor.fault(`${fault}; expected one of ${choices.join(", ")}`);
}

/** Reads `%%MatrixMarket object format field symmetry`. The cursor is at its first word. */
export function readBanner(cursor: Cursor): Banner {
  const signature = cursor.wordFrom(cursor.at);
  if (!/^%%?MatrixMarket$/i.test(signature)) {
    throw cursor.fault(`the banner starts with ${quote(signature)}, not with %%MatrixMarket`);
  }
  const isVector = readChoice(cursor, "object", ["matrix", "vector"]) === "vector";
  const isSparse = readChoice(cursor, "format", ["coordinate", "array"]) === "coordinate";
  const values = readChoice<Values>(cursor, "field", [
    "real",
    "double",
    "integer",
    "unsigned-integer",
    "complex",
    "pattern",
  ]);
  const symmetry = readChoice<Symmetry>(cursor, "symmetry", [
    "general",
    "symmetric",
    "skew-symmetric",
    "hermitian",
  ]);
  endLine(cursor, "symmetry");
  if (isVector && symmetry !== "general") throw cursor.fault(`a vector cannot be ${symmetry}`);
  if (values === "pattern" && (!isSparse || symmetry === "skew-symmetric")) {
    throw cursor.fault(
      `a pattern has no values, so it cannot be ${isSparse ? symmetry : "an array"}`,
    );
  }
  return { isVector, isSparse, values, symmetry };
}

function readSize(cursor: Cursor, what: string, isLast: boolean): number {
  const size = readInteger(cursor, what);
  if (size < 0 || size > MAX_COUNT) {
    throw cursor.fault(`the ${what} is ${size}; it must be from 0 to ${MAX_COUNT}`);
  }
  if (isLast) endLine(cursor, what);
  return Math.abs(size); // not −0
}

function arrayCount(rows: number, cols: number, symmetry: Symmetry): number {
  if (symmetry === "general") return rows * cols;
  return (rows * (rows + 1)) / 2 - (symmetry === "skew-symmetric" ? rows : 0);
}

/** Reads the size line. */
export function readHeader(cursor: Cursor, banner: Banner): Header {
  const { isVector, isSparse, values, symmetry } = banner;
  const rows = readSize(cursor, "number of rows", isVector && !isSparse);
  const cols = isVector ? 1 : readSize(cursor, "number of columns", !isSparse);
  const count = isSparse
    ? readSize(cursor, "number of entries", true)
    : arrayCount(rows, cols, symmetry);
  if (symmetry !== "general" && rows !== cols) {
    throw cursor.fault(`a ${symmetry} matrix must be square, not ${rows}×${cols}`);
  }
  const field = values === "complex" ? "complex" : "real";
  return { isVector, isSparse, values, symmetry, field, rows, cols, count };
}
