import type { Small } from "@orthoblock/core";
import type { Arnoldi } from "./arnoldi.js";
import { HessenbergLeastSquares } from "./hessenberg-least-squares.js";

export interface Cycle {
  /** Why it ended: `watcher` if the caller said so, `full` if the basis has no more room. */
  readonly end: "watcher" | "full" | "breakdown" | "non-finite";
  /** The factor by which the recurrence says that the residual fell. */
  readonly reduction: number;
  /** The correction's coordinates in the basis. */
  readonly y: Small;
}

/**
 * One cycle of GMRES.
 *
 * @param isEnough - Called after each iteration with the reduction so far.
 */
export function gmresCycle(arnoldi: Arnoldi, isEnough: (reduction: number) => boolean): Cycle {
  const problem = new HessenbergLeastSquares();
  const finish = (end: Cycle["end"]): Cycle => ({
    end,
    reduction: problem.reduction,
    y: problem.solution(arnoldi.startCoordinate),
  });
  while (!arnoldi.ended) {
    arnoldi.step();
    for (const column of arnoldi.H.slice(problem.columns)) {
      if (!column.isFinite()) return finish("non-finite");
      const kind = problem.append(column);
      const enough = isEnough(problem.reduction);
      if (kind !== "regular") return finish("breakdown");
      if (enough) return finish("watcher");
    }
  }
  return finish(arnoldi.brokeDown ? "breakdown" : "full");
}
