import type { CsrMatrix, FloatArray } from "@orthoblock/core";
import { type SolveOptions, type SolveResult, solve } from "orthoblock";
import { ANSWER_RTOL, type Application, loadRhs } from "../inputs/applications.js";
import { loadSparse } from "../inputs/matrices.js";
import type { Task } from "../inputs/tasks.js";
import { secondsOf } from "../measure/clock.js";
import type { Check, Contestant } from "../measure/contestant.js";
import { trueResidual } from "../measure/true-residual.js";

export function optionsOf({ restart, rtol, maxIterations }: Task): SolveOptions {
  return { restart, rtol, maxIterations };
}

/** The time includes checking and copying the matrix. */
function solving(
  name: string,
  A: CsrMatrix,
  b: Float64Array,
  options: SolveOptions,
  limit: number,
): Contestant {
  let result: SolveResult<FloatArray>;
  return {
    name,
    run: () =>
      secondsOf(() => {
        result = solve(A, b, options);
      }),
    check(): Check {
      const { x, backend, method, preconditioner, iterations } = result;
      const chosen = options.method || options.restart ? [] : [method, preconditioner ?? []].flat();
      const detail = [backend, ...chosen, `${iterations} iterations`].join(", ");
      return { error: trueResidual(A, x, b), limit, detail };
    },
  };
}

export function ourSolve(name: string, task: Task, options: SolveOptions): Contestant {
  const A = loadSparse(task.matrix);
  return solving(
    name,
    A,
    new Float64Array(A.rows).fill(1),
    { ...optionsOf(task), ...options },
    task.limit,
  );
}

/** The call that names no method. */
export function ourAnswer(name: string, system: Application, options: SolveOptions): Contestant {
  const plain = { rtol: ANSWER_RTOL, ...options };
  return solving(name, loadSparse(system), loadRhs(system.folder), plain, ANSWER_RTOL);
}
