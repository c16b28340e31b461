import {
  type Factorization,
  type Muscle,
  papers,
  Small,
  sketchSize,
  stackBounds,
} from "@orthoblock/core";
import { atRoot, gatherLeaves } from "../../householder/leaves.js";
import { sweepUp } from "../../householder/tree-sweeps.js";
import { leafBounds } from "../../householder/trees.js";
import { defaultSketch, sketchFor } from "../sketcher.js";
import { rhqrLagged } from "./rhqr.js";

/** A leaf is this many times taller than its sketch, so that sketching repays. */
const LEAF_ASPECT: number = 16;

/**
 * The paper only mentions it. Here each leaf of rows is factored by RHQR, and the R factors are
 * merged by ordinary TSQR. Q is orthonormal under the leaves' own Ψ, one beside the other, which is no
 * short sketch; so it promises only a κ(Q) as small as RHQR's.
 */
export const rhqrTsqr: Muscle = {
  id: "rhqr-tsqr",
  facts: {
    summary: "TSQR with RHQR in the leaves: Q is only well conditioned",
    paper: papers.randomizedHouseholder,
    reductions: "1",
  },
  orthonormal: "none",
  defaultSketch,

  factor(space, X): Factorization {
    const sketch = sketchFor(space, X);
    const leaves = Math.max(1, Math.floor(X.rows / (LEAF_ASPECT * sketchSize(sketch, X.rows))));
    const bounds = leafBounds(space, X.cols, leaves);
    const { stack, accepted } = gatherLeaves(space.withSketch(sketch), X, bounds, (leaf, W) =>
      rhqrLagged.factor(leaf, W),
    );
    const { R, down } = sweepUp(space, stack, stackBounds(bounds, X.cols), "binary");
    if (bounds.length > 2)
      space.multiplyLeaves(X, bounds, down(Small.identity(X.arithmetic, X.cols)));
    return atRoot(R, accepted);
  },
};
