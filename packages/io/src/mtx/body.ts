import type { Matrix } from "@orthoblock/core";
import type { Cursor } from "../text/cursor.js";
import type { Header } from "./header.js";

/** The lines after the size line, in one of the two layouts. */
export interface Body {
  readonly header: Header;
  /** Reads the line of entry `k`, counting from 0. */
  readEntry(cursor: Cursor, k: number): void;
  /** Reads plain lines before `end` at speed, as far as there is room, and returns how many. */
  readRun(cursor: Cursor, end: number): number;
  /** The rows that are to be kept, once every declared entry is read. */
  assemble(): Matrix;
}
