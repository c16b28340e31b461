import { InputError, norms, type Pass, project, Small, type Sweep } from "@orthoblock/core";
import { divideByNorm } from "../gram-schmidt/by-columns.js";

/** What one pass did to one column. @internal */
export interface PassReport {
  /** The column's norm before and after this pass. */
  readonly before: number;
  readonly after: number;
  /** Σ|rₖ| over this pass's coefficients. */
  readonly coefficientSum: number;
}

/** Says whether a column needs another pass. */
export type Criterion = (report: PassReport) => boolean;

/** Another pass if this one shrank the column by more than the factor K. */
export function normDrop(K: number): Criterion {
  if (!(K > 1)) throw new InputError(`K must be above 1, or no pass is ever the last; got ${K}`);
  return ({ before, after }) => before > K * after;
}

/**
 * Another pass if Σ|rₖ| exceeds L times what is left. With L < 1, MGS then loses O(u)/(1 − L).
 * @internal
 */
export function coefficientSum(L: number): Criterion {
  if (!(L > 0)) throw new InputError(`L must be above 0, got ${L}`);
  return ({ coefficientSum, after }) => coefficientSum > L * after;
}

/**
 * Hoffmann's K for which iterated MGS on `cols` columns loses about `target` in orthogonality.
 * @internal
 */
export function thresholdFor(
  target: number,
  cols: number,
  unitRoundoff: number = 2 ** -53,
): number {
  return Math.max(target / (unitRoundoff * Math.sqrt(cols)), 2);
}

export interface IterationOptions {
  readonly criterion: Criterion;
  /**
   * Stop after this many passes and accept the block. Without it a block that still needs a pass
   * after ten is a breakdown.
   */
  readonly mostPasses?: number;
  /** Told how many passes each block but the first took. */
  readonly onPasses?: (passes: number) => void;
}

const HOPELESS_PASSES: number = 10;

function sumOfColumn(C: Small, j: number): number {
  let sum = 0;
  for (let i = 0; i < C.rows; i++) sum += C.magnitude(i, j);
  return sum;
}

/** The pass that projects until no column meets the criterion, and then normalizes once. */
export function iteratedPass(
  sweep: Sweep,
  { criterion, mostPasses, onPasses }: IterationOptions,
): Pass {
  if (mostPasses !== undefined && !(Number.isInteger(mostPasses) && mostPasses >= 1)) {
    throw new InputError(`mostPasses must be a whole number of at least 1, got ${mostPasses}`);
  }
  return (space, Q, X, muscle, blocks) => {
    let S = new Small(X.arithmetic, Q.cols, X.cols);
    for (let passes = 1; ; passes++) {
      const [C, before] = project(space, sweep(Q, blocks), X, norms(X));
      const [after] = space.reduce(norms(X));
      S = S.plus(C);
      const unfinished = Array.from({ length: X.cols }, (_, j) =>
        criterion({
          before: before.magnitude(0, j),
          after: after.magnitude(0, j),
          coefficientSum: sumOfColumn(C, j),
        }),
      ).indexOf(true);
      if (unfinished >= 0 && passes < (mostPasses ?? HOPELESS_PASSES)) continue;

      onPasses?.(passes);
      // A single column's norm is known already.
      const { R: D, accepted } =
        X.cols === 1 ? divideByNorm(space, X, after) : muscle.factor(space, X);
      if (unfinished < 0 || mostPasses || accepted <= unfinished) return { S, D, accepted };
      D.set(unfinished, unfinished, D.arithmetic.zero);
      return { S, D, accepted: unfinished };
    }
  };
}
