import { type Block, papers, type Scalar, Small, scaleBy } from "@orthoblock/core";
import { bcgsIro2s } from "@orthoblock/skeletons";
import { Arnoldi } from "../arnoldi/arnoldi.js";
import { plainArnoldi, resumable } from "../arnoldi/arnoldi-cycle.js";
import { solveProjected } from "../arnoldi/project.js";
import type { Approximation, Combination } from "../driver/approximation.js";
import { setProduct } from "../driver/columns.js";
import type { Cycle, CycleResult, CycleTask } from "../driver/cycle.js";
import type { Verdict } from "../driver/outcome.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";

export interface FlexibleOptions {
  /** Preconditions each vector by this many iterations of preconditioned GMRES; none by default. */
  readonly innerIterations: number;
  /** An inner solve ends sooner if its residual has fallen by this factor. */
  readonly innerRtol: number;
  /**
   * Whether inner solves borrow the columns that the outer cycle has not reached yet. They then need
   * no memory of their own, but get shorter towards the end of a cycle.
   */
  readonly lendWorkspace: boolean;
}

/** z ≈ A⁻¹v, by one cycle of GMRES on the columns `room`. It overwrites the task's start. */
function* innerSolve(outer: CycleTask, v: Block, z: Block, room: Block, rtol: number): Steps {
  const { space, operator, start } = outer;
  // biome-ignore lint/correctness/useYield: an inner solve is judged by its estimate, without products.
  function* report({ reductions }: Approximation): Steps<Verdict | undefined> {
    return reductions[0] <= rtol ? "tolerance" : undefined;
  }
  const task = { ...outer, length: room.cols - 1, report };
  space.copy(room.column(0), v);
  const { approximation, fault } = yield* solveProjected(task, plainArnoldi(task, room), room);
  const { Z, y } = approximation.combination();
  // A solve that made no progress gives zero, on which the outer cycle would break down.
  if (y.norm() === 0) space.copy(start, v);
  else setProduct(space, start, Z, y);
  yield* operator.precondition(start, z);
  if (fault === "non-finite") scaleBy(space, z, Number.NaN); // Ends the outer cycle too.
}

function flexibleCycle(options: Partial<FlexibleOptions>): Cycle {
  const { innerIterations = 0, innerRtol = 0, lendWorkspace = false } = options;
  return function* cycle(task): Steps<CycleResult> {
    const { space, operator, length } = task;
    const innerLength = Math.min(innerIterations, space.rows);
    // V grows from the left and Z from the right, so the columns that neither has reached are adjacent.
    const both = task.columns("basis", 2 * length + (lendWorkspace ? 2 : 1));
    const V = both.slice(0, length + 1);
    let made = 0;

    function* apply(v: Block, w: Block): Steps {
      made++;
      const z = both.column(both.cols - made);
      if (innerLength === 0) yield* operator.precondition(v, z);
      else {
        const free = both.slice(made, Math.min(made + innerLength + 1, both.cols - made));
        const room = lendWorkspace ? free : task.columns("inner basis", innerLength + 1);
        yield* innerSolve(task, v, z, room, innerRtol);
      }
      yield* operator.applyRest(z, w);
    }

    function combine(y: Small): Combination {
      const { arithmetic, rows } = y;
      const { weights } = arnoldi;
      const weighted = (j: number): Scalar => arithmetic.multiply(weights[j], y.get(j, 0));
      const reversed = Small.of(arithmetic, rows, 1, (i) => weighted(rows - 1 - i));
      return { Z: both.slice(both.cols - rows), y: reversed, preconditioned: true };
    }

    space.copy(V.column(0), task.start);
    const arnoldi = new Arnoldi(space, apply, V, task.settings, { flexible: true });
    return resumable(yield* solveProjected(task, arnoldi, V, { combine }), V, cycle);
  };
}

/**
 * Flexible GMRES: it keeps each zⱼ = Mⱼvⱼ, so the right preconditioner may change at every iteration,
 * or be a solve itself. That doubles the storage. Unlike GMRES it can break down on a regular A. Its
 * default skeleton does not lag, since a lag would waste a preconditioning at the end.
 */
export const fgmres: Solver<FlexibleOptions> = restarted<FlexibleOptions>({
  id: "fgmres",
  aliases: ["flexible"],
  facts: {
    summary: "Flexible GMRES, for a preconditioner that varies",
    paper: papers.gmresRoutines,
  },
  takes: [...ARNOLDI_OPTIONS, "restartResidual", "innerIterations", "innerRtol", "lendWorkspace"],
  defaults: { skeleton: bcgsIro2s },
  cycle: flexibleCycle,
});
