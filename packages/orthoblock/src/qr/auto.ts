// The default QR. Each round of Cholesky QR replaces X by XF⁻¹, which is backward stable as long as
// the result has a norm near 1. So every round keeps the work of those before it, in place, and
// whatever Cholesky QR cannot finish goes to TSQR. Where X is too ill conditioned for a first round,
// F comes from a sketch, or else from a shifted Gram matrix.
import {
  type Block,
  cholesky,
  type Factorization,
  gram,
  isWellScaled,
  leastSingularPair,
  type Muscle,
  type Small,
  type Space,
  sketchSize,
} from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import { columnNorms, dividedByColumn, type FiniteCheck, scaleColumns } from "./column-scaling.js";
import { autoSketch, divideBySketch } from "./sketch-step.js";

/** With fewer rows a column than this, the small factorizations cost more than Householder QR. */
const LEAST_ASPECT: number = 3;
/** A Gram matrix this near to I has κ² ≤ 3, so one more round gives full accuracy. */
const NEAR_IDENTITY: number = 0.5;
/** A factor is trusted while uκ² stays below this: the Gram matrix's error cannot then inflate XF⁻¹. */
const TRUSTED: number = 0.01;
/** A shift this many times the trusted limit always gives a trusted factor. */
const SHIFT_MARGIN: number = 4;
const MOST_ROUNDS: number = 4;
/** A sound sketch leaves the eigenvalues of the scaled Gram matrix within this factor of 1. */
const SKETCHED_SPREAD: number = 3;

const SKETCH_STEP: string = "rcholqr";

/** A Gram matrix, with what it says of the columns once they are scaled to unit norm. */
interface Measured {
  readonly G: Small;
  readonly norms: number[];
  /** A bound on the 2-norm of the scaled Gram matrix minus I. */
  readonly distance: number;
}

function measure(space: Space, X: Block): Measured {
  return measuredBy(...space.reduce(gram(X)));
}

function measuredBy(G: Small): Measured {
  const norms = Array.from({ length: G.cols }, (_, j) => Math.sqrt(G.magnitude(j, j)));
  const sums = new Float64Array(G.cols);
  let squares = 0;
  for (let j = 0; j < G.cols; j++) {
    for (let i = 0; i < j; i++) {
      const cosine = G.magnitude(i, j) / (norms[i] * norms[j]);
      sums[i] += cosine;
      sums[j] += cosine;
      squares += 2 * cosine * cosine;
    }
  }
  const largestSum = sums.reduce((a, b) => Math.max(a, b), 0);
  return { G, norms, distance: Math.min(largestSum, Math.sqrt(squares)) };
}

function isUsable({ G, norms }: Measured): boolean {
  return norms.every((norm) => isWellScaled(G.arithmetic, norm));
}

/** The least eigenvalue of the scaled Gram matrix that rounding cannot have made up. */
function trustedEigenvalue({ G, distance }: Measured): number {
  return ((1 + distance) * G.arithmetic.unitRoundoff) / TRUSTED;
}

/** G + shift·diag(G) */
function shifted(G: Small, shift: number): Small {
  const { multiply, from } = G.arithmetic;
  const M = G.copy();
  for (let j = 0; j < G.cols; j++) M.set(j, j, multiply(G.get(j, j), from(1 + shift)));
  return M;
}

/** Whether κ ≤ 3 for certain, which a sketch gives although the distance from I does not show it. */
function hasSketchedSpread({ G }: Measured): boolean {
  const bothEnds = [shifted(G, -1 / SKETCHED_SPREAD), shifted(G, -SKETCHED_SPREAD).negated()];
  return bothEnds.every((M) => cholesky(M).accepted === M.cols);
}

/** The Cholesky factor of G + shift·diag(G), if it exists and can be trusted. */
function trustedFactor(measured: Measured, shift: number): Small | undefined {
  const { norms, distance } = measured;
  const G = shift === 0 ? measured.G : shifted(measured.G, shift);
  const { R, accepted } = cholesky(G);
  if (accepted < G.cols) return undefined;
  if (distance <= NEAR_IDENTITY) return R;
  const least = leastSingularPair(dividedByColumn(R, norms), G.cols, 0.2).value;
  return least ** 2 >= trustedEigenvalue(measured) ? R : undefined;
}

/** @param first - The measure of X, unless Cholesky QR is not to be tried. */
function escalate(space: Space, X: Block, first: Measured | undefined): Factorization {
  const steps: string[] = [];
  let R: Small | undefined;
  const finish = (step: string, F: Small): Factorization => {
    steps.push(step);
    R = R ? F.times(R) : F;
    return { R, accepted: X.cols, method: steps.join("+") };
  };
  for (let measured = first; measured && isUsable(measured); ) {
    const plain = trustedFactor(measured, 0);
    const sketch = !plain && steps.length === 0 && (space.sketch ?? autoSketch(X));
    if (sketch && sketchSize(sketch, X.rows) >= X.cols) {
      const divided = divideBySketch(space, X, sketch, measured.norms);
      if (divided) {
        finish(SKETCH_STEP, divided.F);
        measured = measuredBy(divided.G);
        continue;
      }
      steps.push("rejected-sketch");
    }
    // After one sketch or shift, a second would cost more than TSQR.
    const mayShift = !plain && !R;
    const F = mayShift
      ? trustedFactor(measured, SHIFT_MARGIN * trustedEigenvalue(measured))
      : plain;
    if (!F) break;
    space.solveRight(X, F);
    const isLast =
      measured.distance <= NEAR_IDENTITY ||
      (steps.at(-1) === SKETCH_STEP && hasSketchedSpread(measured));
    const soFar = finish(plain ? "cholqr" : "shifted-cholqr", F);
    if (isLast) return soFar;
    measured = steps.length < MOST_ROUNDS ? measure(space, X) : undefined;
  }
  return finish(tsqr.id, tsqr.factor(space, X).R);
}

/** `auto` on input that may not be finite. The check runs before anything is overwritten. */
export function factorAuto(space: Space, X: Block, checkFinite: FiniteCheck): Factorization {
  const skinny = X.rows >= LEAST_ASPECT * X.cols;
  const first = skinny ? measure(space, X) : undefined;
  if (first && isUsable(first)) return escalate(space, X, first);

  const norms = columnNorms(space, X, checkFinite);
  const unscale = scaleColumns(space, X, norms);
  const result = escalate(space, X, skinny && !norms.includes(0) ? measure(space, X) : undefined);
  return { ...result, R: unscale(result.R) };
}

/** As accurate as Householder QR on every finite matrix, by the cheapest method that is. */
export const auto: Muscle = {
  id: "auto",
  facts: {
    summary: "Cholesky QR, repeated, sketched or shifted as the Gram matrices demand, else TSQR",
    reductions: "≤ 8",
    lossOfOrthogonality: "u",
    holdsFor: "any κ",
  },
  factor(space, X): Factorization {
    const result = factorAuto(space, X, () => {});
    return result.R.isFinite() ? result : { ...result, accepted: 0 };
  },
};
