import type { Ask } from "@orthoblock/core";
import { Size } from "../assembly/layout.js";
import { roundUp } from "./arena.js";
import type { WasmOperation } from "./handles.js";

/** How a pass cuts the rows: into parts for the threads, and each part into tiles for the cache. */
export interface Partition {
  readonly bounds: readonly number[];
  readonly tileRows: number;
}

const USUAL_PARTS: number = 64;
const FEWEST_PARTS: number = 4;
/** Keeps the chain of additions within a part short. */
const MOST_PART_ROWS: number = 2 ** 16;
/** A part's rows hold this many times the numbers of its partial sums, which bounds their memory. */
const ROWS_PER_PARTIAL: number = 32;

const TILE_ENTRIES: number = 2 ** 16;
const VECTOR_TILE_ROWS: number = 2 ** 14;

/** Float64 sums that one part keeps for an ask. */
export function partialSums(ask: Ask): number {
  if (ask.kind === "inner") return ask.X.cols * ask.Y.cols;
  return ask.kind === "norms" ? Size.NormSums * ask.X.cols : 0;
}

/**
 * Blocks are read many times, so a tile of them must stay in the second-level cache. Vectors meet
 * each entry once, and memory is fastest in long runs.
 */
function tileRowsFor(operations: readonly WasmOperation[], asks: readonly Ask[]): number {
  const blocks =
    asks.length > 0
      ? asks.map((ask) => (ask.kind === "inner" ? ask.Y : ask.X))
      : operations.map(({ Y }) => Y);
  const cols = Math.max(...blocks.map((block) => block.cols));
  if (cols <= 2) return VECTOR_TILE_ROWS;
  return roundUp(TILE_ENTRIES / cols, Size.Segment);
}

/**
 * Cuts a pass. Where it sums, the cut depends on the rows and the asks alone, never on the threads or
 * on what is queued, so neither changes a bit of the result.
 */
export function partition(
  rows: number,
  operations: readonly WasmOperation[],
  asks: readonly Ask[],
): Partition {
  const [operation, ask] = [operations[0], asks[0]];
  if (ask?.kind === "leafFactors") return { bounds: ask.bounds, tileRows: rows };
  if (operation?.kind === "sparseSolve") return { bounds: [0, rows], tileRows: rows };
  if (operation?.kind === "multiplyLeaves")
    return { bounds: operation.bounds, tileRows: Size.Segment };

  let leastRows = 0;
  for (const each of asks) {
    if (each.kind !== "inner") continue;
    leastRows = Math.max(leastRows, ROWS_PER_PARTIAL * Math.min(each.X.cols, each.Y.cols));
  }
  const wanted = Math.max(Math.min(rows / USUAL_PARTS, MOST_PART_ROWS), leastRows, 1);
  const partRows = roundUp(Math.min(wanted, rows / FEWEST_PARTS), Size.Segment);
  const bounds = [0];
  for (let end = partRows; end < rows; end += partRows) bounds.push(end);
  bounds.push(rows);
  return { bounds, tileRows: tileRowsFor(operations, asks) };
}
