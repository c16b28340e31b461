import type { TableId } from "../report/tables.js";
import type { Entry } from "./contestant.js";
import { median } from "./statistics.js";

/** One comparison. */
export interface Row {
  readonly table: TableId;
  readonly work: string;
  readonly ours: Entry;
  readonly other: Entry;
  /**
   * A `speed-up`, the default, and a `share` are other/ours, and their aim is a floor. `time` and
   * `memory` are ours/other, and their aim is a ceiling. Only `memory` is in bytes.
   */
  readonly ratio?: "speed-up" | "share" | "time" | "memory";
  readonly aim?: number;
  readonly note?: string;
  /** Seconds for a reduction, where the work crossed a network. */
  readonly latency?: number;
}

export function isCost({ ratio }: Row): boolean {
  return ratio === "time" || ratio === "memory";
}

/** The median, or NaN after a fault. */
export function figureOf({ values, fault }: Entry): number {
  return fault ? Number.NaN : median(values);
}

/** NaN if the row is void. */
export function ratioOf(row: Row): number {
  const [ours, other] = [row.ours, row.other].map(figureOf);
  return isCost(row) ? ours / other : other / ours;
}

export function verdictOf(row: Row): "void" | "met" | "missed" | "no aim" {
  const ratio = ratioOf(row);
  if (!Number.isFinite(ratio)) return "void";
  if (row.aim === undefined) return "no aim";
  return (isCost(row) ? ratio <= row.aim : ratio >= row.aim) ? "met" : "missed";
}
