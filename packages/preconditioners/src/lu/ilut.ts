import type { Preconditioner } from "@orthoblock/core";
import { definePreconditioner } from "../define.js";
import { checkCount, checkFraction, withDefaults } from "../options.js";
import { undoing } from "../transformation.js";
import { ThresholdElimination, type Thresholds } from "./by-threshold.js";
import { bySubstitution } from "./factors.js";

export type IlutOptions = Partial<Thresholds>;

const DEFAULTS: Thresholds = { dropTolerance: 1e-4, fill: 10, pivotThreshold: 0.1, leastPivot: 0 };

/**
 * Incomplete LU by thresholds, with column pivoting. By default `dropTolerance` is 1e-4, `fill` 10,
 * `pivotThreshold` 0.1 and `leastPivot` 0. Without a tolerance and a limit on fill it is exact.
 */
export function ilutWith(options: IlutOptions = {}): Preconditioner {
  const thresholds = withDefaults(options, DEFAULTS);
  const { dropTolerance, fill, pivotThreshold, leastPivot } = thresholds;
  checkFraction("dropTolerance", dropTolerance);
  checkFraction("pivotThreshold", pivotThreshold);
  checkFraction("leastPivot", leastPivot);
  if (fill !== Number.POSITIVE_INFINITY) checkCount("fill", fill, 0);
  const facts = {
    summary: `Incomplete LU with pivoting, drop tolerance ${dropTolerance} and fill ${fill}`,
    paper: "Saad, ILUT: a dual threshold incomplete LU factorization, 1994",
  };
  return definePreconditioner({ id: "ilut", aliases: ["ILUTP"], facts }, (space, A) => {
    const factors = new ThresholdElimination(A, "ilut", thresholds).finish();
    const { colOrder } = factors;
    return undoing(space, "ilut", { colOrder }, () => bySubstitution(space, "ilut", factors));
  });
}

export const ilut: Preconditioner = ilutWith();
