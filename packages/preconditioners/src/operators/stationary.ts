import type { Operator, Space } from "@orthoblock/core";
import { addTo, withScratch } from "./combine.js";

/** A = K − N, for the sweep x ← K⁻¹(Nx + b). */
export interface Splitting {
  /** K⁻¹ */
  readonly solve: Operator;
  /** N */
  readonly remainder: Operator;
}

/** The map from b to x after `rounds` rounds of a sweep of each splitting, starting from x = 0. */
export function stationary(
  space: Space,
  splittings: readonly Splitting[],
  rounds: number,
): Operator {
  const sweeps = rounds * splittings.length;
  if (sweeps === 1) return splittings[0].solve;
  return {
    apply: (B, X): void =>
      withScratch(space, B.cols, (T) => {
        splittings[0].solve.apply(B, X);
        for (let sweep = 1; sweep < sweeps; sweep++) {
          const { solve, remainder } = splittings[sweep % splittings.length];
          remainder.apply(X, T);
          addTo(space, T, B);
          solve.apply(T, X);
        }
      }),
  };
}
