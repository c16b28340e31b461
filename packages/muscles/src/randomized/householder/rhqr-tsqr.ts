import {
  type Factorization,
  loadBlock,
  type Muscle,
  papers,
  readBlock,
  Small,
  sketchSize,
} from "@orthoblock/core";
import { tsqr } from "../../householder/tsqr.js";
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
    const bounds = Array.from({ length: leaves + 1 }, (_, k) => Math.floor((k * X.rows) / leaves));
    const factors = space.withSketch(sketch).reduceLeaves(bounds, [X], (leaf, [W]) => {
      const { R, accepted } = rhqrLagged.factor(leaf, W);
      return R.resized(accepted, accepted);
    });
    const accepted = factors.reduce((least, R) => Math.min(least, R.cols), X.cols);
    if (accepted === 0) return { R: new Small(X.arithmetic, X.cols, X.cols), accepted };

    const stack = new Small(X.arithmetic, leaves * accepted, accepted);
    for (const [k, R] of factors.entries())
      stack.place(k * accepted, 0, R.resized(accepted, accepted));
    return space.withArithmetic(X.arithmetic).withLocal(stack.rows, (local) => {
      const parent = loadBlock(local, stack);
      const merged = tsqr.factor(local, parent);
      space.multiplyLeaves(X.slice(0, accepted), bounds, readBlock(local, parent));
      return { R: merged.R.resized(X.cols, X.cols), accepted: merged.accepted };
    });
  },
};
