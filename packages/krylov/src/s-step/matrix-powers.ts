import { type Block, finishTerm, type Recurrence, type Space } from "@orthoblock/core";
import type { LinearMap, Steps } from "../driver/steps.js";

/** `Operator.powers`, as steps. */
export type MatrixPowers = (V: Block, recurrence: Recurrence) => Steps;

/** One product after the other, with any operator and preconditioner. It suspends at each. */
export function plainPowers(space: Space, A: LinearMap): MatrixPowers {
  return function* (V, recurrence): Steps {
    for (const [i, term] of recurrence.entries()) {
      const k = V.cols - recurrence.length + i;
      yield* A(V.column(k - 1), V.column(k));
      finishTerm(space, V, k, term);
    }
  };
}
