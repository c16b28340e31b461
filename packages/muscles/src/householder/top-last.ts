import {
  type Block,
  cutAtRanks,
  type Factorization,
  householderQr,
  type Small,
  type Space,
  stackBounds,
} from "@orthoblock/core";
import { atRoot, explicitLeaf, gatherLeaves } from "./leaves.js";
import { overUpper } from "./modified-lu.js";
import { unstacked } from "./stacks.js";
import { type Swept, sweepUp } from "./tree-sweeps.js";
import { leafBounds, type TsqrOptions } from "./trees.js";

/** A TSQR that has gone up its tree. */
interface TopLast extends Factorization {
  /** The top square of the block as it was. */
  readonly A1: Small;
  /** The top square of Q. */
  readonly Q1: Small;
  /** Goes down the tree: overwrites the block with `top` above the rest of Q·U⁻¹. */
  finish(top: Small, U: Small): void;
}

/**
 * Lines 1, 2, 4 and 5 of Algorithm 10 of Ballard et al.: TSQR below the top square, which is merged
 * last. The tops of A and Q are then known after TSQR's one reduction.
 */
export function tsqrTopLast(space: Space, X: Block, options: TsqrOptions): TopLast {
  const { rows, cols: s } = X;
  const { leaves, tree = "binary", leafMuscle } = options;
  const lower = leafBounds(space, s, leaves, s);
  const bounds = cutAtRanks(space, [0, ...lower]);
  const { stack, accepted } = gatherLeaves(space, X, bounds, explicitLeaf(leafMuscle), true);
  const [A1, rest] = unstacked(stack, [0, s, stack.rows]);
  const below: Swept =
    rows > s ? sweepUp(space, rest, stackBounds(lower, s), tree) : { R: rest, down: (C) => C };
  const { Q, R } = householderQr(A1.above(below.R));
  return {
    ...atRoot(R, accepted),
    A1,
    Q1: Q.resized(s, s),
    finish(top, U): void {
      const W = overUpper(Q.part(s, 0, below.R.rows, s), U);
      space.multiplyLeaves(X, bounds, top.above(below.down(W)));
    },
  };
}
