import {
  type Block,
  type Factorization,
  type LeafBounds,
  leafFactors,
  type Muscle,
  readBlock,
  Small,
  type Space,
} from "@orthoblock/core";
import { orthonormalFactor } from "./from-explicit-q.js";
import { accepting } from "./implicit-q.js";
import { stacked } from "./stacks.js";

/** What the leaves send up a tree, cut as `stackBounds` says, and how many leading columns all of them accepted. */
export interface Gathered {
  readonly stack: Small;
  readonly accepted: number;
}

type LeafFactor = (leaf: Space, X: Block, index: number) => Factorization;

/**
 * Factors each leaf and gathers the R factors, in one reduction. A leaf that is shorter than it is
 * wide has no rows to lose: it goes up as it is, and is overwritten with its Q, the identity.
 *
 * @param keepFirst - Treats the first leaf that way too.
 */
export function gatherLeaves(
  space: Space,
  X: Block,
  bounds: LeafBounds,
  factor: LeafFactor,
  keepFirst: boolean = false,
): Gathered {
  const { arithmetic, cols } = X;
  const isKept = (k: number): boolean => bounds[k + 1] - bounds[k] < cols || (keepFirst && k === 0);
  const sent = space.reduceLeaves(bounds, [X], (leaf, [A], k) => {
    if (isKept(k)) {
      const rows = readBlock(leaf, A);
      leaf.setRows(A, 0, Small.identity(arithmetic, A.rows, cols));
      return rows;
    }
    const { R, accepted } = factor(leaf, A, k);
    leaf.clear(A.slice(accepted));
    return accepting(R.in(arithmetic), accepted).R.resized(accepted, cols); // Its height says which.
  });
  return {
    stack: stacked(sent.map((part, k) => (isKept(k) ? part : part.resized(cols, cols)))),
    accepted: sent.reduce((least, R, k) => (isKept(k) ? least : Math.min(least, R.rows)), cols),
  };
}

/** Overwrites a leaf with its explicit Q: by the muscle, or by the back end's Householder QR. */
export function explicitLeaf(muscle: Muscle | undefined): LeafFactor {
  if (muscle) return (leaf, X) => orthonormalFactor(muscle, leaf, X);
  return (leaf, X) => ({ R: leaf.reduce(leafFactors(X, [0, X.rows]))[0], accepted: X.cols });
}

/** The result at the root of a tree. One entry that is not finite spoils all its reflectors. */
export function atRoot(R: Small, accepted: number): Factorization {
  return accepting(R, R.isFinite() ? accepted : 0);
}
