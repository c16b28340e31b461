import type { Ask } from "@orthoblock/core";
import { roundUp } from "./arena.js";
import type { Columns, WasmOperation } from "./handles.js";
import { Size } from "./table/layout.js";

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

/**
 * The tile for work on this many real columns. Blocks are read many times, so a tile of them must stay
 * in the second-level cache. Vectors meet each entry once, and memory is fastest in long runs.
 */
export function tileRowsFor(cols: number): number {
  return cols <= 2 ? VECTOR_TILE_ROWS : roundUp(TILE_ENTRIES / cols, Size.Segment);
}

/** The rows of the blocks that hold as many numbers as an ask's partial sums. */
function partialRowsOf(ask: Ask): number {
  if (ask.kind === "inner") return Math.min(ask.X.cols, ask.Y.cols);
  return ask.kind === "sketch" ? ask.sketch.size : 1;
}

/** The rows of every part but the last. */
export function partRowsFor(rows: number, asks: readonly Ask[]): number {
  const partialRows = asks.reduce((most, each) => Math.max(most, partialRowsOf(each)), 1);
  const wanted = Math.max(
    Math.min(rows / USUAL_PARTS, MOST_PART_ROWS),
    ROWS_PER_PARTIAL * partialRows,
  );
  return roundUp(Math.max(Math.min(wanted, rows / FEWEST_PARTS), partialRows), Size.Segment);
}

/**
 * Cuts a pass. Where it sums, the cut depends on the rows and the asks alone, never on the threads or
 * on what is queued, so neither changes a bit of the result.
 */
export function partition(
  rows: number,
  operations: readonly WasmOperation[],
  asks: readonly Ask<Columns>[],
  partRows: number = partRowsFor(rows, asks),
): Partition {
  const [operation, ask] = [operations[0], asks[0]];
  if (ask?.kind === "leafFactors") return { bounds: ask.bounds, tileRows: rows };
  if (operation?.kind === "sparseSolve") return { bounds: [0, rows], tileRows: rows };
  if (operation?.kind === "multiplyLeaves")
    return { bounds: operation.bounds, tileRows: Size.Segment };

  const bounds = [0];
  for (let end = partRows; end < rows; end += partRows) bounds.push(end);
  bounds.push(rows);

  const blocks =
    asks.length > 0
      ? asks.map((each) => (each.kind === "inner" ? each.Y : each.X))
      : operations.map(({ Y }) => Y);
  const cols = Math.max(...blocks.map((X) => X.cols * X.storage.handle.planes));
  return { bounds, tileRows: tileRowsFor(cols) };
}
