// The step that all randomized Cholesky and Gram-Schmidt methods end in.
import {
  type Block,
  cholesky,
  type Factorization,
  gram,
  leafFactors,
  loadBlock,
  readBlock,
  type Sketched,
  type Small,
  type Space,
} from "@orthoblock/core";
import { columnsOf, type Sketcher } from "./sketcher.js";

export interface SketchedFactorization extends Factorization {
  readonly sketched: Sketched;
}

/** The R factor of a sketch, which lies in a local space and may be overwritten. */
export type SketchFactor = (local: Space, P: Block) => Small;

const byHouseholder: SketchFactor = (local, P) => local.reduce(leafFactors(P, [0, P.rows]))[0];

/** Cheaper, but it squares the condition number. */
export const byCholesky: SketchFactor = (local, P) => cholesky(...local.reduce(gram(P))).R;

function countWhile(count: number, holds: (j: number) => boolean): number {
  let j = 0;
  while (j < count && holds(j)) j++;
  return j;
}

/** Given P = ΘX, finds the R factor of P and overwrites X with Q = XR⁻¹. It costs no reduction. */
export function divideBySketch(
  { space, sketch, sums }: Sketcher,
  X: Block,
  P: Small,
  factor: SketchFactor = byHouseholder,
): SketchedFactorization {
  // One entry that is not finite would spoil a whole panel of reflectors.
  const finite = countWhile(X.cols, (j) => columnsOf(P, j, j + 1).isFinite());
  return space.withArithmetic(P.arithmetic).withLocal(P.rows, (local) => {
    const fine =
      finite > 0 ? factor(local, loadBlock(local, columnsOf(P, 0, finite))) : P.resized(0, 0);
    const R = fine.resized(X.cols, X.cols).in(X.arithmetic);
    const accepted = countWhile(
      X.cols,
      (j) => R.magnitude(j, j) > 0 && columnsOf(R, j, j + 1).isFinite(),
    );
    const corner = fine.resized(accepted, accepted);
    const S = loadBlock(local, columnsOf(P, 0, accepted));
    local.solveRight(S, corner); // S = PR⁻¹
    space.solveRight(X.slice(0, accepted), corner.in(sums)); // Q = XR⁻¹
    if (accepted < X.cols) R.set(accepted, accepted, R.arithmetic.zero);
    return { R, accepted, sketched: { sketch, S: readBlock(local, S) } };
  });
}

/** Sketched Cholesky QR of the Q that the factorization `once` left in X, so that R = R″R′. */
export function sketchAndDivide(
  sketcher: Sketcher,
  X: Block,
  once: Factorization,
): SketchedFactorization {
  const Q = X.slice(0, once.accepted);
  const again = divideBySketch(sketcher, Q, sketcher.of(Q));
  return { ...again, R: again.R.resized(X.cols, X.cols).times(once.R.in(X.arithmetic)) };
}
