import {
  type Block,
  BreakdownError,
  type Factorization,
  InputError,
  inner,
  isWellScaled,
  type Muscle,
  Small,
  type Space,
} from "@orthoblock/core";
import { auto, factorAuto } from "./auto.js";
import { columnNorms, type FiniteCheck, scaleColumns } from "./column-scaling.js";

export interface Factored {
  /** The leading columns of X, as many as R has rows. */
  readonly Q: Block;
  readonly R: Small;
  readonly method: string;
  /** The method's own, without the check of the input. */
  readonly reductions: number;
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
  const rest = X.slice(Q.cols);
  if (Q.cols === 0) {
    return { Q, R: new Small(space.arithmetic, 0, X.cols), method: method.id, reductions: 0 };
  }
  // Only auto on a tall matrix sees a bad entry by itself, in its first Gram matrix.
  const norms = method === auto && rest.cols === 0 ? [] : columnNorms(space, X, checkFinite);
  const before = space.reductions;
  const result =
    method === auto
      ? factorAuto(space, Q, checkFinite)
      : factorAsChosen(space, Q, method, norms.slice(0, Q.cols));
  if (result.accepted < Q.cols)
    throw new BreakdownError(method.id, result.accepted, space.reductions - before);

  // The Q of a wide matrix is square, so the other columns lie in its range.
  const R =
    rest.cols === 0
      ? result.R
      : result.R.resized(Q.cols, X.cols).place(0, Q.cols, ...space.reduce(inner(Q, rest)));
  if (!R.isFinite()) {
    throw new InputError(
      `an entry of R is too large for ${space.arithmetic.id}; scale the matrix down`,
    );
  }
  return { Q, R, method: result.method ?? method.id, reductions: space.reductions - before };
}
