// The step of `auto` for a κ that is beyond Cholesky QR: X ← XF⁻¹, where F is the R factor of ΘX.
// Any fixed Θ fails on some X, and a division that inflates X destroys it. So the step is made a leaf
// of rows at a time and watched, and at worst it is undone.
import {
  type Block,
  cutAtRanks,
  gram,
  type LeafBounds,
  loadBlock,
  type Sketch,
  Small,
  type Space,
  sketchOf,
  sketchSize,
} from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import {
  type DrawOptions,
  drawSketch,
  type Shape,
  type SketchFamily,
  sparseSignWith,
} from "@orthoblock/sketches";
import { asksForSketch } from "../input/sketch.js";

/** Half the usual cost. The rare failures that this brings are noticed. */
const FAMILY: SketchFamily = sparseSignWith({ nonzeros: 4 });
/** With fewer rows of X for one of Θ, factoring the sketch costs more than it saves. */
const LEAST_SHORTENING: number = 16;
/** With fewer columns, drawing Θ costs more than a shifted round of Cholesky QR. */
const LEAST_SKETCHED_COLS: number = 8;
/** The residual of X = (XF⁻¹)F grows with the norms of the columns of both, which these two limit. */
const MOST_STRETCH: number = 2;
const MOST_NORM: number = 3;
/** A leaf and its copy stay in the last-level cache. */
const LEAF_ENTRIES: number = 2 ** 19;

/** The sketch of `auto`, where one repays or the caller asked for it. */
export function autoSketch(shape: Shape, options: DrawOptions = {}): Sketch | undefined {
  const asked = asksForSketch(options);
  if (!asked && shape.cols < LEAST_SKETCHED_COLS) return undefined;
  const sketch = drawSketch(shape, { ...options, family: options.family ?? FAMILY });
  const repays = LEAST_SHORTENING * sketchSize(sketch, shape.rows) <= shape.rows;
  return repays || asked ? sketch : undefined;
}

/** The R factor of ΘX. */
export function factorOfSketch(space: Space, X: Block, sketch: Sketch): Small {
  const [P] = space.reduce(sketchOf(X, sketch));
  return space.withLocal(P.rows, (local) => tsqr.factor(local, loadBlock(local, P)).R);
}

/** Wide leaves grow, so that their Gram matrices stay a small share of X. */
function leavesOf({ rows, cols }: Block): LeafBounds {
  const count = Math.ceil(rows / Math.max(LEAF_ENTRIES / cols, Math.min(16 * cols, rows / 16)));
  return Array.from({ length: count + 1 }, (_, k) => Math.floor((k * rows) / count));
}

function everyColumn(M: Small, holds: (j: number) => boolean): boolean {
  return Array.from({ length: M.cols }, (_, j) => j).every(holds);
}

/** X ← XF⁻¹, and its Gram matrix; or, if a column would grow too long, nothing and X as it was. */
function divideOrUndo(space: Space, X: Block, F: Small): Small | undefined {
  const bounds = cutAtRanks(space, leavesOf(X));
  const declined = new Small(F.arithmetic, 0, 0);
  const isShort = (G: Small): boolean => everyColumn(G, (j) => G.magnitude(j, j) <= MOST_NORM ** 2);
  let soFar: Small | undefined = new Small(F.arithmetic, X.cols, X.cols);
  const parts = space.reduceLeaves(bounds, [X], (leaf, [W]) => {
    if (!soFar) return declined;
    const saved = leaf.allocate(W.cols);
    leaf.copy(saved, W);
    leaf.solveRight(W, F);
    const [G] = leaf.reduce(gram(W));
    const sum: Small = soFar.plus(G);
    soFar = isShort(sum) ? sum : undefined;
    if (!soFar) leaf.copy(W, saved);
    return soFar ? G : declined;
  });
  const G =
    parts.every(({ cols }) => cols > 0) &&
    parts.reduce((sum, part) => sum.plus(part), F.zeros(X.cols, X.cols));
  if (G && isShort(G)) return G; // Each rank has watched only its own leaves.
  // The leaves that were divided stayed short, so multiplying restores them to working precision.
  space.forEachLeaf(bounds, [X], (leaf, [W], k) => {
    if (parts[k].cols > 0) leaf.multiplyRight(W, F);
  });
  return undefined;
}

/**
 * Returns F and the Gram matrix of the new X, or nothing if the sketch cannot be trusted.
 *
 * @param norms - Of the columns of X.
 */
export function divideBySketch(
  space: Space,
  X: Block,
  sketch: Sketch,
  norms: readonly number[],
): { F: Small; G: Small } | undefined {
  const F = factorOfSketch(space, X, sketch);
  const fits = (j: number): boolean =>
    F.magnitude(j, j) > 0 && F.part(0, j, j + 1, 1).norm() <= MOST_STRETCH * norms[j];
  const G = everyColumn(F, fits) ? divideOrUndo(space, X, F) : undefined;
  return G && { F, G };
}
