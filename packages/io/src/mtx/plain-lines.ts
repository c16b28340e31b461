import { Byte, type Cursor } from "../text/cursor.js";
import type { Header } from "./header.js";

/** Where entries go. The index arrays are absent for a dense matrix. */
interface Target {
  readonly row?: Int32Array;
  readonly col?: Int32Array;
  readonly data: Float64Array;
}

/** Whether every entry is one real number, with no rule to check but that it is finite. */
export function hasPlainLines({ values, symmetry, isVector }: Header): boolean {
  const isReal = values === "real" || values === "double";
  return isReal && !isVector && (symmetry === "general" || symmetry === "symmetric");
}

/**
 * Reads lines as nearly all files write them, as entries `from` up to at most `to`, in one loop. It
 * stops before any other line, valid or not, and returns how many it read.
 */
export function readPlainLines(
  cursor: Cursor,
  end: number,
  { rows, cols }: Header,
  { row, col, data }: Target,
  from: number,
  to: number,
): number {
  const { bytes } = cursor;
  let start = cursor.at;
  let k = from;
  for (; k < to && start < end; k++) {
    let at = start;
    if (row && col) {
      let i = 0;
      let j = 0;
      for (
        let digit = bytes[at] - Byte.Zero;
        digit >>> 0 < 10 && i < 1e8;
        digit = bytes[++at] - Byte.Zero
      ) {
        i = (10 * i + digit) | 0;
      }
      if (bytes[at] !== Byte.Space) break;
      for (
        let digit = bytes[++at] - Byte.Zero;
        digit >>> 0 < 10 && j < 1e8;
        digit = bytes[++at] - Byte.Zero
      ) {
        j = (10 * j + digit) | 0;
      }
      if (bytes[at] !== Byte.Space || i < 1 || i > rows || j < 1 || j > cols) break;
      row[k] = i - 1;
      col[k] = j - 1;
    }
    while (bytes[at] === Byte.Space) at++;
    cursor.at = at;
    const value = cursor.scanDecimal();
    at = bytes[cursor.at] === Byte.Cr ? cursor.at + 1 : cursor.at;
    if (at >= end || bytes[at] !== Byte.Lf || !Number.isFinite(value)) break;
    data[k] = value;
    start = at + 1;
  }
  cursor.at = start;
  return k - from;
}
