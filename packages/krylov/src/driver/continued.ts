import type { Space } from "@orthoblock/core";
import type { Iteration } from "../judge/log.js";
import { type Outcome, outcomeOf } from "./outcome.js";
import { type SolverOptions, settingsOf } from "./settings.js";
import type { Solver } from "./solver.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";

/**
 * Lets `solver` go on from the x of an `earlier` solve, within what that has
 * left of the limits, and reports both as one.
 * @internal
 */
export function* continued<Own>(
  earlier: Outcome,
  solver: Solver<Own>,
  space: Space,
  system: LinearSystem,
  options: SolverOptions<Own>,
): Steps<Outcome> {
  const { maxIterations, maxCycles, onIteration } = settingsOf(space, options);
  const countOn = (state: Iteration): void =>
    onIteration?.({ ...state, iteration: earlier.iterations + state.iteration });
  const later = yield* solver.solve(
    space,
    { ...system, guessed: true },
    {
      ...options,
      maxIterations: maxIterations - Math.ceil(earlier.iterations / system.b.cols),
      maxCycles: maxCycles - Math.ceil(earlier.cycles.length / system.b.cols),
      onIteration: onIteration && countOn,
    },
  );
  const history = earlier.history.concat(later.history.slice(1));
  const cycles = earlier.cycles.concat(later.cycles);
  return outcomeOf(`${earlier.method}, then ${later.method}`, history, [{ ...later, cycles }]);
}
