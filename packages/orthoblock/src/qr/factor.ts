import {
  type Block,
  BreakdownError,
  type Factorization,
  InputError,
  isWellScaled,
  type Muscle,
  type Orthonormal,
  type Sketch,
  Small,
  type Space,
} from "@orthoblock/core";
import { auto, factorAuto } from "./auto.js";
import { columnNorms, type FiniteCheck, scaleColumns } from "./column-scaling.js";
import { SKETCH_ADVICE, sketchWarning } from "./sketch-check.js";
import { trapezoidOf } from "./trapezoid.js";

interface Factored {
  /** The leading columns of X, as many as R has rows. */
  readonly Q: Block;
  readonly R: Small;
  readonly method: string;
  /** The method's own, without the checks of the input and of the sketch. */
  readonly reductions: number;
  readonly orthonormal: Orthonormal;
  readonly sketch?: Sketch;
  readonly warning?: string;
}

/** One power of two for the whole matrix: a chosen method must round exactly as its paper says. */
function factorAsChosen(space: Space, X: Block, method: Muscle, norms: number[]): Factorization {
  const largest = norms.reduce((a, b) => Math.max(a, b));
  if (isWellScaled(space.arithmetic, largest)) return method.factor(space, X);
  const unscale = scaleColumns(space, X, norms.fill(largest));
  const result = method.factor(space, X);
  return { ...result, R: unscale(result.R) };
}

/** Thin QR of a block of any shape and scale, in place. */
export function factor(space: Space, X: Block, method: Muscle, checkFinite: FiniteCheck): Factored {
  const Q = X.slice(0, Math.min(X.rows, X.cols));
  const isWide = Q.cols < X.cols;
  const { orthonormal = "columns" } = method;
  const drawn = method.defaultSketch && space.sketch;
  if (Q.cols === 0) {
    const R = new Small(space.arithmetic, 0, X.cols);
    return { Q, R, method: method.id, reductions: 0, orthonormal, ...(drawn && { sketch: drawn }) };
  }
  // The methods see a bad entry only in the columns that they factor.
  if (isWide) checkFinite();
  const norms = method === auto ? [] : columnNorms(space, Q, checkFinite);
  const before = space.reductions;
  const result =
    method === auto ? factorAuto(space, Q, checkFinite) : factorAsChosen(space, Q, method, norms);
  if (result.accepted < Q.cols) {
    const error = new BreakdownError(method.id, result.accepted, space.reductions - before);
    if (drawn && drawn.kind !== "identity")
      error.message += `. Or the sketch missed it: ${SKETCH_ADVICE}`;
    throw error;
  }

  const R = isWide ? trapezoidOf(space, X, result.R, orthonormal) : result.R;
  if (!R.isFinite()) {
    throw new InputError(
      `an entry of R is too large for ${space.arithmetic.id}; scale the matrix down`,
    );
  }
  const factored = {
    Q,
    R,
    method: result.method ?? method.id,
    reductions: space.reductions - before,
    orthonormal,
  };
  if (!drawn) return factored;
  const sketch = result.sketched?.sketch ?? drawn;
  const warning = sketchWarning(space, Q, sketch, orthonormal);
  return { ...factored, sketch, ...(warning && { warning }) };
}
