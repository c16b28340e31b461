import { type Scalar, Small } from "@orthoblock/core";
import { columnsOf, type Job, solverOf } from "../driver/job.js";
import type { CycleRecord, Run } from "../driver/outcome.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";
import { converge, type Fault as FaultOf } from "../judge/converge.js";
import type { Indefinite } from "../judge/judge.js";
import { Attempt } from "./attempt.js";
import { ScaledSystem } from "./scaled-system.js";

export type Fault = FaultOf<Indefinite>;

/** Iterates until `attempt.report` says that it is over, or until a fault. */
export type ShortRecurrence = (attempt: Attempt) => Steps<Fault | undefined>;

/** A sum within this many roundoffs of the size of its terms may be all rounding. */
export const NOISE: number = 32;

export const BREAKDOWN: Fault = { reason: "breakdown" };
export const NON_FINITE: Fault = { reason: "non-finite" };

function endOf({ judge }: Job, estimate: number, fault?: Fault): CycleRecord["end"] {
  if (fault) return fault.reason === "non-finite" ? fault.reason : "breakdown";
  const [{ converged, latest }] = judge.all;
  if (judge.stopped) return "stopped";
  return converged || estimate <= latest.tolerance ? "tolerance" : "restart";
}

export type ShortSolver = Solver<unknown, Indefinite>;

/** Makes a solver of a recurrence. It takes its right-hand sides in turn, and each attempt is a cycle. */
export function shortSolver(
  method: Omit<Solver, "solve">,
  recurrence: ShortRecurrence,
): ShortSolver {
  function* run(job: Job): Steps<Run<Indefinite>> {
    const { judge, settings } = job;
    const system = new ScaledSystem(job);
    const cycles: CycleRecord[] = [];
    function* attemptOnce(): Steps<Fault | undefined> {
      const attempt = new Attempt(job, system);
      const before = judge.iterations;
      const fault = yield* recurrence(attempt);
      const { estimate, trace } = attempt;
      const end = endOf(job, estimate, fault);
      cycles.push({
        iterations: judge.iterations - before,
        end,
        estimate,
        ...(settings.trace && { trace }),
      });
      if (!judge.all[0].converged) attempt.commit();
      return fault;
    }
    const { reason, cause } = yield* converge(judge, attemptOnce, settings.patience);
    return { cycles, columns: columnsOf(judge, reason), cause };
  }
  return solverOf({ ...method, restarts: false, takes: ["trace"] }, run);
}

/** The norm of column `j` of V, from G = VᴴV. */
export function normIn(G: Small, j: number): number {
  return Math.sqrt(G.magnitude(j, j));
}

/**
 * ‖Σ factor·V(:, column)‖ from G = VᴴV, so that a residual is known before it is formed. Where the terms
 * cancel, it is the least that rounding lets one see.
 */
export function normOfSum(
  G: Small,
  ...terms: (readonly [column: number, factor: Scalar])[]
): number {
  const { magnitude, real, unitRoundoff } = G.arithmetic;
  const c = new Small(G.arithmetic, G.rows, 1);
  let size = 0;
  for (const [column, factor] of terms) {
    c.set(column, 0, factor);
    size += magnitude(factor) * normIn(G, column);
  }
  const square = real(c.adjointTimes(G.times(c)).get(0, 0));
  return Math.sqrt(Math.max(square, unitRoundoff * size ** 2));
}

/** What is wrong with M⁻¹, if rᴴM⁻¹r is not positive for the columns r and z = M⁻¹r of G = VᴴV. */
export function faultOfInverse(G: Small, r: number, z: number): Fault | undefined {
  if (G.arithmetic.real(G.get(r, z)) > 0) return undefined;
  return normIn(G, z) === 0 ? BREAKDOWN : { reason: "indefinite-preconditioner" };
}
