import { type Block, papers, Small, type Space, svd } from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import { bcgsIro } from "@orthoblock/skeletons";
import { Arnoldi } from "../arnoldi/arnoldi.js";
import type { Condition } from "../arnoldi/least-squares.js";
import { solveProjected } from "../arnoldi/project.js";
import { setProduct } from "../driver/columns.js";
import type { Cycle, CycleResult } from "../driver/cycle.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS, type SolverOptions } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";

export interface BlockOptions {
  /** A direction smaller than this share of the largest counts as dependent; √u by default. */
  readonly deflationTolerance: number;
}

export const blockDefaults: SolverOptions = { skeleton: bcgsIro, muscle: tsqr };

/**
 * Overwrites `R` with the Q of its TSQR. The independent directions of R as it was are Q·U, and
 * R ≈ Q·U·coordinates.
 */
function independentPart(
  space: Space,
  R: Block,
  tolerance: number,
): { U: Small; coordinates: Small } {
  const T = tsqr.factor(space, R).R;
  const { values, V } = svd(T.adjoint()); // The left singular vectors of T.
  const sizes = values.map(T.arithmetic.magnitude);
  const rank = Math.max(1, sizes.filter((size) => size > tolerance * sizes[0]).length);
  const U = rank === R.cols ? Small.identity(T.arithmetic, rank) : V.resized(V.rows, rank);
  return { U, coordinates: U.adjointTimes(T) };
}

/**
 * A cycle for several start vectors, which builds its basis from their independent directions.
 *
 * A block of the basis loses rank exactly when a combination of the residuals has converged. The cycle
 * ends there, before the lost direction spoils the basis, and the next starts without it.
 */
export function blockCycle(options: Partial<BlockOptions>, condition?: Condition): Cycle {
  return function* (task): Steps<CycleResult> {
    const { space, operator, start, settings } = task;
    const { deflationTolerance = Math.sqrt(space.arithmetic.unitRoundoff) } = options;
    const { U, coordinates } = independentPart(space, start, deflationTolerance);
    const width = U.cols;
    const V = task.columns("basis", task.length + start.cols).slice(0, task.length + width);
    setProduct(space, V.slice(0, width), start, U);
    const arnoldi = new Arnoldi(space, operator.apply, V, settings, { width });
    const breakdownTolerance = width > 1 ? deflationTolerance : undefined;
    return yield* solveProjected(task, arnoldi, V, { condition, coordinates, breakdownTolerance });
  };
}

/**
 * Block GMRES on any skeleton and muscle. Each restart drops the right-hand sides that have converged
 * and the directions that are dependent. The paper only outlines the method; the deflation is ours.
 */
export const blockGmres: Solver<BlockOptions> = restarted<BlockOptions>({
  id: "block-gmres",
  aliases: ["block", "BGMRES"],
  facts: { summary: "GMRES for several right-hand sides at once", paper: papers.backwardError },
  takes: [...ARNOLDI_OPTIONS, "deflationTolerance"],
  defaults: blockDefaults,
  block: true,
  cycle: (settings) => blockCycle(settings),
});
