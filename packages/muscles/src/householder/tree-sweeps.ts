// TSQR's tree with the thin Q of each node explicit, so that each level is one call of the kernels.
import {
  leafFactors,
  loadBlock,
  readBlock,
  type Small,
  type Space,
  stackBounds,
} from "@orthoblock/core";
import { offsets, stacked } from "./stacks.js";
import { type Level, levelsOf, type Tree } from "./trees.js";

export interface Swept {
  readonly R: Small;
  /** Sends C down the tree. Returns the stack that the leaves' Q must be multiplied by to give Q·C. */
  down(C: Small): Small;
}

/** A leaf's rows in a stack, not copied out. */
interface Slice {
  readonly stack: Small;
  readonly from: number;
  readonly rows: number;
}

function slicesOf(stack: Small, starts: readonly number[]): Slice[] {
  return starts.slice(1).map((end, k) => ({ stack, from: starts[k], rows: end - starts[k] }));
}

/** The slices one above the other. On a binary tree they are a whole stack, which needs no copy. */
function joined(slices: readonly Slice[]): Small {
  const whole = slices[0].stack;
  const starts = offsets(slices.map(({ rows }) => rows));
  const inPlace = slices.every(({ stack, from }, k) => stack === whole && from === starts[k]);
  if (inPlace && starts[slices.length] === whole.rows) return whole;
  return stacked(slices.map(({ stack, from, rows }) => stack.part(from, 0, rows, stack.cols)));
}

/** Merges the R factors of one level in `held`. Returns the step that goes back down it. */
function mergeLevel(space: Space, held: Slice[], merges: Level): () => void {
  const [children, keepers] = [merges.flat(), merges.map(([keeper]) => keeper)];
  const starts = offsets(children.map((k) => held[k].rows));
  const bounds = offsets(merges.map((merge) => merge.reduce((sum, k) => sum + held[k].rows, 0)));
  const collect = (leaves: number[]): Small => joined(leaves.map((k) => held[k]));
  const deal = (leaves: number[], stack: Small, cuts: number[]): void => {
    for (const [k, slice] of slicesOf(stack, cuts).entries()) held[leaves[k]] = slice;
  };
  const Q = space.withLocal(bounds[merges.length], (local) => {
    const nodes = loadBlock(local, collect(children));
    deal(keepers, local.reduce(leafFactors(nodes, bounds))[0], stackBounds(bounds, nodes.cols));
    return readBlock(local, nodes);
  });
  return () =>
    space.withLocal(Q.rows, (local) => {
      const nodes = loadBlock(local, Q);
      local.multiplyLeaves(nodes, bounds, collect(keepers));
      deal(children, readBlock(local, nodes), starts);
    });
}

/** Merges a stack of one or more R factors, which begin at `starts`, into one. */
export function sweepUp(space: Space, stack: Small, starts: readonly number[], tree: Tree): Swept {
  const held = slicesOf(stack, starts);
  const view = space.withArithmetic(stack.arithmetic);
  const steps = levelsOf(tree, held.length).map((merges) => mergeLevel(view, held, merges));
  return {
    R: joined([held[0]]),
    down(C): Small {
      held[0] = { stack: C, from: 0, rows: C.rows };
      for (const step of [...steps].reverse()) step();
      return joined(held);
    },
  };
}
