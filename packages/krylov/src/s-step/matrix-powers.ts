import { type Block, Small, type Space } from "@orthoblock/core";
import type { LinearMap, Steps } from "../driver/steps.js";
import type { Recurrence } from "./recurrence.js";

/**
 * Fills the last columns of `V`, one for each term. The column before them is v₀, and the one before
 * that is v₋₁, which only a first term with δ ≠ 0 reads.
 */
export type MatrixPowers = (V: Block, recurrence: Recurrence) => Steps;

/**
 * One product after the other, with any operator. The rest of each term is row-local, so the space
 * fuses it into the product's pass.
 */
export function plainPowers(space: Space, A: LinearMap): MatrixPowers {
  return function* (V, recurrence): Steps {
    const { arithmetic } = V;
    for (const [i, { beta, gamma, delta }] of recurrence.entries()) {
      const k = V.cols - recurrence.length + i;
      const v = V.column(k);
      yield* A(V.column(k - 1), v);
      const weights = [arithmetic.from(delta), arithmetic.from(beta.re, beta.im)];
      const count = delta !== 0 ? 2 : beta.re !== 0 || beta.im !== 0 ? 1 : 0;
      if (count > 0) {
        const C = Small.of(arithmetic, count, 1, (row) => weights[2 - count + row]);
        space.subtractProduct(v, V.slice(k - count, k), C);
      }
      const reciprocal = arithmetic.divide(arithmetic.one, arithmetic.from(gamma));
      if (gamma !== 1)
        space.scale(
          v,
          Small.of(arithmetic, 1, 1, () => reciprocal),
        );
    }
  };
}
