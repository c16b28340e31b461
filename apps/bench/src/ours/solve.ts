import type { FloatArray } from "@orthoblock/core";
import { type SolveOptions, type SolveResult, solve } from "orthoblock";
import { loadSparse } from "../inputs/matrices.js";
import type { Task } from "../inputs/tasks.js";
import { secondsOf } from "../measure/clock.js";
import type { Contestant } from "../measure/contestant.js";
import { trueResidual } from "../measure/true-residual.js";

export function optionsOf({ restart, rtol, maxIterations }: Task): SolveOptions {
  return { restart, rtol, maxIterations };
}

/** The time includes checking and copying the matrix. */
export function ourSolve(name: string, task: Task, options: SolveOptions): Contestant {
  const A = loadSparse(task.matrix);
  const b = new Float64Array(A.rows).fill(1);
  let result: SolveResult<FloatArray>;
  return {
    name,
    run: () =>
      secondsOf(() => {
        result = solve(A, b, { ...optionsOf(task), ...options });
      }),
    check: () => ({
      error: trueResidual(A, result.x),
      limit: task.limit,
      detail: `${result.backend}, ${result.iterations} iterations`,
    }),
  };
}
