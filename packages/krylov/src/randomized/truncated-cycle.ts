import {
  eliminateColumn,
  type Reflection,
  reflect,
  type Small,
  solveUpper,
} from "@orthoblock/core";
import { rtbgsWith } from "@orthoblock/skeletons";
import { sideBySide } from "../arnoldi/recovery.js";
import { type Cycle, type CycleResult, noCorrection } from "../driver/cycle.js";
import type { SolverSettings } from "../driver/settings.js";
import type { Steps } from "../driver/steps.js";
import type { LinearSystem } from "../driver/system.js";
import { ConditionEstimate } from "../s-step/condition-estimate.js";
import { type SStepOptions, sStepProcesses } from "../s-step/cycle.js";
import { sketchedBy } from "./sketched-hessenberg.js";

export interface TruncatedOptions extends SStepOptions {
  /** t: a block is projected on this many of the latest vectors; 8 at first by default. */
  readonly truncation: number;
}

/** κ(ΘAV) may reach this share of 1/u, which is 1e14 in float64. */
const CONDITION_SHARE: number = 0.011;

/** min ‖p − Cy‖ by Householder QR, for columns of C that arrive one by one. */
class GrowingLeastSquares {
  private readonly reflections: Reflection[] = [];
  private readonly triangle: Small[] = [];
  private readonly norm: number;
  private estimate: ConditionEstimate;

  /** @param p - It is overwritten. */
  constructor(private readonly p: Small) {
    this.norm = p.norm();
    this.estimate = ConditionEstimate.empty(p.arithmetic);
  }

  /** The least residual, as a share of ‖p‖. */
  get reduction(): number {
    const { p, triangle } = this;
    return p.part(triangle.length, 0, p.rows - triangle.length, 1).norm() / this.norm;
  }

  /** Takes the column `c`, and overwrites it, unless it would raise κ(C) above `limit`. */
  append(c: Small, limit: number): boolean {
    const j = this.triangle.length;
    for (const reflection of this.reflections) reflect(c, reflection, 0);
    const below = c.part(j, 0, c.rows - j, 1);
    const reflection = { ...eliminateColumn(below, 0), row: j };
    const r = c.place(j, 0, below).resized(j + 1, 1);
    const estimate = this.estimate.extended(r);
    if (!(estimate.condition <= limit)) return false;
    this.estimate = estimate;
    this.reflections.push(reflection);
    this.triangle.push(r);
    reflect(this.p, reflection, 0);
    return true;
  }

  /** The minimizer over the first `count` columns. */
  solution(count: number): Small {
    const R = sideBySide(this.p.arithmetic, count, this.triangle.slice(0, count));
    return solveUpper(R, this.p.resized(count, 1));
  }
}

/**
 * RTBGS-GMRES. A truncated basis V is far from orthonormal, so y minimizes ‖Θr₀ − ΘAVy‖ itself. ΘAV is
 * implicit: it is S·H, where H only expresses the recurrence. Once κ(ΘAV) nears 1/u the cycle ends,
 * and the later ones truncate at twice as many vectors.
 *
 * @see Ernstbrunner and Gansterer, "Adaptive s-step GMRES with randomized and truncated
 *   low-synchronization orthogonalization", 2025, algorithm 3.
 */
export function truncatedCycle(
  settings: SolverSettings & Partial<TruncatedOptions>,
  system: LinearSystem,
): Cycle {
  const start = sStepProcesses(settings, system);
  let { truncation = 8 } = settings;
  return function* (task): Steps<CycleResult> {
    const V = task.columns("basis", task.length + 1);
    task.space.copy(V.column(0), task.start);
    const process = start(
      { ...task, settings: { ...settings, skeleton: rtbgsWith({ truncation }) } },
      V,
    );
    const limit = CONDITION_SHARE / V.arithmetic.unitRoundoff;
    let approximation = noCorrection(task);
    const finish = (fault?: CycleResult["fault"]): CycleResult => ({
      approximation,
      fault,
      steps: process.steps,
    });
    try {
      let { S } = sketchedBy(process, task);
      const sketchOf = (h: Small): Small => S.resized(S.rows, h.rows).times(h);
      if (!process.start.isFinite()) return finish("non-finite");
      const problem = new GrowingLeastSquares(sketchOf(process.start));
      for (let taken = 0; !process.ended; ) {
        yield* process.advance();
        S = sketchedBy(process, task).S;
        for (const h of process.H.slice(taken)) {
          if (!h.isFinite()) return finish("non-finite");
          const count = ++taken;
          const accepted = problem.append(sketchOf(h), limit);
          if (accepted) {
            approximation = {
              reductions: [problem.reduction],
              combination: () => ({ Z: V.slice(0, count), y: problem.solution(count) }),
            };
          } else truncation = Math.min(2 * truncation, settings.restart + 1);
          const enough = yield* task.report(approximation);
          if (!accepted) return finish("breakdown");
          if (enough) return finish();
        }
      }
      return finish(process.brokeDown ? "breakdown" : undefined);
    } finally {
      process.close();
    }
  };
}
