// TSQR's tree with the thin Q of each node explicit, so that each level is one call of the kernels.
import {
  leafFactors,
  loadBlock,
  readBlock,
  type Small,
  type Space,
  stackBounds,
} from "@orthoblock/core";
import { offsets, stacked, startsOf, unstacked } from "./stacks.js";
import { type Level, levelsOf, type Tree } from "./trees.js";

export interface Swept {
  readonly R: Small;
  /** Sends C down the tree, and returns what each leaf's Q must be multiplied by to give Q·C. */
  down(C: Small): Small[];
}

/** Merges the R factors of one level in `parts`. Returns the step that goes back down it. */
function mergeLevel(space: Space, parts: Small[], merges: Level): (parts: Small[]) => void {
  const children = merges.flat();
  const starts = startsOf(children.map((k) => parts[k]));
  const bounds = offsets(merges.map((merge) => merge.reduce((sum, k) => sum + parts[k].rows, 0)));
  const stack = stacked(children.map((k) => parts[k]));
  const Q = space.withLocal(stack.rows, (local) => {
    const nodes = loadBlock(local, stack);
    const [merged] = local.reduce(leafFactors(nodes, bounds));
    const factors = unstacked(merged, stackBounds(bounds, stack.cols));
    for (const [k, [keeper]] of merges.entries()) parts[keeper] = factors[k];
    return readBlock(local, nodes);
  });
  return (coefficients) =>
    space.withLocal(Q.rows, (local) => {
      const nodes = loadBlock(local, Q);
      local.multiplyLeaves(nodes, bounds, stacked(merges.map(([keeper]) => coefficients[keeper])));
      const products = unstacked(readBlock(local, nodes), starts);
      for (const [k, child] of children.entries()) coefficients[child] = products[k];
    });
}

/** Merges the R factors of one or more leaves into one. */
export function sweepUp(space: Space, leaves: readonly Small[], tree: Tree): Swept {
  const parts = [...leaves];
  const view = space.withArithmetic(parts[0].arithmetic);
  const steps = levelsOf(tree, parts.length).map((merges) => mergeLevel(view, parts, merges));
  steps.reverse();
  return {
    R: parts[0],
    down(C): Small[] {
      const coefficients = leaves.map(() => C);
      for (const step of steps) step(coefficients);
      return coefficients;
    },
  };
}
