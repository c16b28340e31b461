import type { Arithmetic } from "@orthoblock/core";
import type { Eigenvalue } from "../eigen/index.js";
import { distanceFromMean } from "./bases.js";
import { distance, lejaOrder } from "./leja.js";

/** Ω = 0.1/√u: Cholesky QR still succeeds on a block of this condition number. */
export function defaultConditionLimit({ unitRoundoff }: Arithmetic): number {
  return 0.1 / Math.sqrt(unitRoundoff);
}

/**
 * The longest step for which a scaled Newton basis should stay within `limit`, from Ritz values
 * alone. It sees growth but not dependence, so it may overshoot.
 *
 * The paper gives no formula. Here the basis is applied to a vector of ones on the diagonal matrix
 * of the Ritz values, where a factor that should vanish leaves a roundoff.
 *
 * @see Ernstbrunner and Gansterer, "Adaptive s-step GMRES with randomized and truncated
 *   low-synchronization orthogonalization", 2025, section III-F3.
 */
export function estimateStep(
  arithmetic: Arithmetic,
  ritz: readonly Eigenvalue[],
  limit: number,
): number {
  const shifts = lejaOrder(ritz, arithmetic.field);
  const gammaOf = distanceFromMean(shifts);
  let vector = shifts.map(() => 1);
  for (const [k, shift] of shifts.entries()) {
    vector = vector.map((entry, i) =>
      i === k
        ? entry * arithmetic.unitRoundoff
        : (entry * distance(shifts[i], shift)) / gammaOf(shift),
    );
    if (Math.hypot(...vector) > limit) return Math.max(k, 1);
  }
  return shifts.length;
}
