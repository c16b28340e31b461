import type { Block, Small } from "@orthoblock/core";
import type { Approximation, Combination } from "../driver/approximation.js";
import { largest } from "../driver/columns.js";
import { type CycleResult, type CycleTask, noCorrection } from "../driver/cycle.js";
import type { Steps } from "../driver/steps.js";
import type { ArnoldiProcess } from "./arnoldi.js";
import {
  type Condition,
  columnNorms,
  HessenbergLeastSquares,
  minimalResidual,
  noiseIn,
  type SmallSolution,
} from "./least-squares.js";

export interface ProjectionOptions {
  /** That of GMRES by default. */
  readonly condition?: Condition;
  /** The task's right-hand sides in terms of the process's start vectors, if they are not those. */
  readonly coordinates?: Small;
  /** Leading columns of H that come from an earlier cycle, and are no iterations. */
  readonly known?: number;
  /** The correction for coordinates y; by default V·y. */
  readonly combine?: (y: Small) => Combination;
  /** In place of the default for the setting of this name. */
  readonly breakdownTolerance?: number;
}

export interface Projected extends CycleResult {
  /** The small problem's solution, if the correction is not zero. */
  readonly solution?: SmallSolution;
}

/**
 * Runs an Arnoldi process on the basis `V` until the task is content, and solves the projected
 * problem H·y ≈ C as its columns arrive. C comes from the skeleton, and all norms are those of
 * coordinates, so a basis of which only a sketch is orthonormal needs no other treatment.
 */
export function* solveProjected(
  task: CycleTask,
  process: ArnoldiProcess,
  V: Block,
  options: ProjectionOptions = {},
): Steps<Projected> {
  const { condition = minimalResidual, coordinates, known = 0 } = options;
  const { combine = (y: Small): Combination => ({ Z: V.slice(0, y.rows), y }) } = options;
  const {
    pipelineDepth,
    breakdownTolerance = options.breakdownTolerance ?? noiseIn(V.arithmetic),
  } = task.settings;
  let approximation = noCorrection(task);
  let solution: SmallSolution | undefined;
  let taken = 0;
  const finish = (fault?: CycleResult["fault"]): Projected => {
    const vectors = (process.H[taken - 1]?.rows ?? 0) - (fault ? 1 : 0);
    return { approximation, solution, fault, basis: V.slice(0, Math.max(0, vectors)) };
  };
  function* nextColumns(): Steps<readonly Small[]> {
    const wanted = Math.max(taken, known) + pipelineDepth;
    while (!process.ended && process.H.length < wanted) yield* process.advance();
    return process.H.slice(taken);
  }

  try {
    let columns = yield* nextColumns();
    const { start } = process;
    if (!start.isFinite()) return finish("non-finite");
    const C = coordinates ? start.times(coordinates.in(start.arithmetic)) : start;
    const startNorms = columnNorms(C);
    const problem = new HessenbergLeastSquares(C);
    for (; columns.length > 0; columns = yield* nextColumns()) {
      for (const column of columns) {
        if (!column.isFinite()) return finish("non-finite");
        const independent = problem.append(column);
        if (++taken <= known) {
          if (independent) continue;
          return finish("breakdown");
        }
        const found = independent ? condition(problem) : undefined;
        if (found) {
          solution = found;
          approximation = approximationOf(found, startNorms, problem.norm, combine);
        }
        const enough = yield* task.report(approximation);
        const invariant =
          column.magnitude(column.rows - 1, 0) <= breakdownTolerance * column.norm();
        if (invariant || !independent) return finish("breakdown");
        if (enough) return finish();
      }
    }
    return finish(process.brokeDown ? "breakdown" : undefined);
  } finally {
    process.close();
  }
}

function approximationOf(
  { residualNorms, y }: SmallSolution,
  startNorms: readonly number[],
  normOfH: number,
  combine: (y: Small) => Combination,
): Approximation {
  const share = (k: number, of: number): number => (of === 0 ? 1 : residualNorms[k] / of);
  return {
    reductions: startNorms.map((norm, k) => share(k, norm)),
    combination: () => combine(y()),
    backwardError: () =>
      largest(columnNorms(y()).map((norm, k) => share(k, normOfH * norm + startNorms[k]))),
  };
}
