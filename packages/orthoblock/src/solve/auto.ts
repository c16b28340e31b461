import { float64, type Space } from "@orthoblock/core";
import {
  continued,
  gmres,
  type LinearSystem,
  mixed,
  type Outcome,
  type Solver,
  type SolverOptions,
  type Steps,
} from "@orthoblock/krylov";

/** Below this many rows the basis stays in cache, and float32 saves too little. */
const LEAST_ROWS: number = 50_000;
/** With any other option the caller has shaped the solve, and gets plain `gmres`. */
const NEUTRAL_OPTIONS: readonly string[] = ["rtol", "atol", "onIteration", "workspace", "seed"];

/** Float32 pays where passes over the matrix and the basis are all the cost, and A is in its range. */
function suitsMixed(space: Space, system: LinearSystem, options: SolverOptions): boolean {
  const { entries, left, right, b, normOfA = 0 } = system;
  const tuned = space.backend !== "js" && space.arithmetic === float64 && space.rows >= LEAST_ROWS;
  const plain = entries !== undefined && !left && !right && b.cols === 1;
  const neutral = Object.keys(options).every((name) => NEUTRAL_OPTIONS.includes(name));
  return tuned && plain && neutral && normOfA > 1e-15 && normOfA < 1e30;
}

/** The default. Whatever it tries first, `gmres` has the last word unless that has converged. */
export const auto: Solver = {
  id: "auto",
  facts: { summary: "gmres; on large sparse systems mixed first, for as long as float32 serves" },
  takes: gmres.takes,
  *solve(space, system, options = {}): Steps<Outcome> {
    if (!suitsMixed(space, system, options)) return yield* gmres.solve(space, system, options);
    const first = yield* mixed.solve(space, system, { ...options, patience: 1 });
    if (["converged", "stopped", "iteration-limit"].includes(first.reason)) return first;
    return yield* continued(first, gmres, space, system, options);
  },
};
