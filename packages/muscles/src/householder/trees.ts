import { cutAtRanks, InputError, type LeafBounds, type Muscle, type Space } from "@orthoblock/core";
import { range } from "./stacks.js";

export type Tree = "binary" | "butterfly" | "flat" | "one-level";

export interface TsqrOptions {
  /** Ranges of rows that are factored on their own. By default they are sized for the cache, or are the ranks. */
  readonly leaves?: number;
  /** The order in which their R factors are merged; binary by default. */
  readonly tree?: Tree;
  /** Factors each leaf, in place of Householder QR. Its reductions are local. */
  readonly leafMuscle?: Muscle;
}

/** Merges that can run at the same time. Each lists its leaves, and the first keeps the result. */
export type Level = readonly (readonly number[])[];

/** 1, 2, 4, … below p. */
function distances(p: number): number[] {
  return range(0, Math.ceil(Math.log2(Math.max(p, 1)))).map((k) => 2 ** k);
}

/** Leaf r with the one at distance d, or alone if there is none. */
function pair(r: number, d: number, p: number): number[] {
  return r + d < p ? [r, r + d] : [r];
}

const SCHEDULES: Record<Tree, (p: number) => Level[]> = {
  binary: (p) =>
    distances(p).map((d) => range(0, Math.ceil(p / (2 * d))).map((k) => pair(2 * d * k, d, p))),
  // The butterfly's other merges repeat these bit for bit, and small matrices are replicated anyway.
  butterfly: (p) =>
    distances(p)
      .reverse()
      .map((d) => range(0, Math.min(d, p - d)).map((r) => [r, r + d])),
  flat: (p) => range(1, p).map((r) => [[0, r]]),
  "one-level": (p) => (p > 1 ? [[range(0, p)]] : []),
};

/** The levels of a tree of p leaves, from the leaves to the root. */
export function levelsOf(tree: Tree, p: number): Level[] {
  return SCHEDULES[tree](p);
}

/** Leaves this many times taller than wide make the tree's share of the work small. */
const LEAF_ASPECT: number = 64;
const LEAST_LEAF_ROWS: number = 2048;

/** Depends on the shape alone, so that the threads change no bit. */
function defaultLeaves(rows: number, cols: number): number {
  const forCache = Math.round(rows / Math.max(LEAF_ASPECT * cols, LEAST_LEAF_ROWS));
  const forThreads = Math.min(4, Math.floor(rows / Math.max(8 * cols, LEAST_LEAF_ROWS)));
  return Math.max(forCache, forThreads, 1);
}

/** Cuts the rows from `from` on evenly, into leaves of at least one row. */
export function evenLeaves(
  space: Space,
  cols: number,
  leaves?: number,
  from: number = 0,
): LeafBounds {
  const rows = space.rows - from;
  const wanted = leaves ?? Math.min(defaultLeaves(rows, cols), space.mostLeaves ?? rows);
  const count = Math.min(wanted, rows);
  return [from, ...range(1, count + 1).map((k) => from + Math.floor((k * rows) / count))];
}

/** As `evenLeaves`, cut again so that each lies on one rank. */
export function leafBounds(space: Space, cols: number, leaves?: number, from?: number): LeafBounds {
  return cutAtRanks(space, evenLeaves(space, cols, leaves, from));
}

export function checkTsqrOptions({ leaves, tree }: TsqrOptions): void {
  if (leaves !== undefined && !(Number.isInteger(leaves) && leaves >= 1)) {
    throw new InputError(`leaves must be a whole number of at least 1, got ${leaves}`);
  }
  if (tree !== undefined && !Object.hasOwn(SCHEDULES, tree)) {
    throw new InputError(`tree must be one of ${Object.keys(SCHEDULES).join(", ")}, got ${tree}`);
  }
}
