import {
  type Block,
  type Factorization,
  InputError,
  type LeafBounds,
  leafFactors,
  loadBlock,
  type Muscle,
  papers,
  readBlock,
  type Small,
  type Space,
  stackBounds,
} from "@orthoblock/core";

export interface TsqrOptions {
  /** Ranges of rows that are factored on their own. By default they are sized for the cache. */
  readonly leaves?: number;
}

/** Leaves this many times taller than wide make the tree's share of the work small. */
const LEAF_ASPECT: number = 64;
const LEAST_LEAF_ROWS: number = 2048;

/** Depends on the shape alone, so that the threads change no bit. */
function defaultLeaves({ rows, cols }: Block): number {
  const forCache = Math.round(rows / Math.max(LEAF_ASPECT * cols, LEAST_LEAF_ROWS));
  const forThreads = Math.min(4, Math.floor(rows / Math.max(8 * cols, LEAST_LEAF_ROWS)));
  return Math.max(forCache, forThreads, 1);
}

/** One level of the tree, and by recursion those above it. Overwrites X with Q and returns R. */
function factorLevel(space: Space, X: Block, bounds: LeafBounds): Small {
  const [stack] = space.reduce(leafFactors(X, bounds));
  if (bounds.length === 2) return stack.resized(X.cols, X.cols);

  // Neighbouring R factors form the next level's leaves; an odd one out goes up alone.
  const starts = stackBounds(bounds, X.cols);
  const pairs = starts.filter((_, k) => k % 2 === 0 || k === starts.length - 1);
  return space.withLocal(stack.rows, (local) => {
    const parent = loadBlock(local, stack);
    const R = factorLevel(local, parent, pairs);
    space.multiplyLeaves(X, bounds, readBlock(local, parent));
    return R;
  });
}

/** TSQR on a binary tree with any number of leaves, which may be shorter than the block is wide. */
export function tsqrWith({ leaves }: TsqrOptions): Muscle {
  if (leaves !== undefined && !(Number.isInteger(leaves) && leaves >= 1)) {
    throw new InputError(`leaves must be a whole number of at least 1, got ${leaves}`);
  }
  return {
    id: "tsqr",
    aliases: ["TSQR"],
    facts: {
      summary: "Householder QR of ranges of rows, merged on a binary tree",
      paper: papers.reconstruction,
      reductions: "1",
      lossOfOrthogonality: "u",
      holdsFor: "any κ",
    },
    factor(space, X): Factorization {
      const count = Math.min(leaves ?? defaultLeaves(X), X.rows);
      const bounds = Array.from({ length: count + 1 }, (_, k) => Math.floor((k * X.rows) / count));
      const R = factorLevel(space, X, bounds);
      // One entry that is not finite spoils its whole panel of reflectors.
      return { R, accepted: R.isFinite() ? X.cols : 0 };
    },
  };
}

/** Tall-skinny QR: as stable as Householder QR, with one reduction and two passes over memory. */
export const tsqr: Muscle = tsqrWith({});
