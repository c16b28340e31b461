import { blamingRestart } from "./basis-memory.js";
import type { Cycle } from "./cycle.js";
import { type Job, solverOf } from "./job.js";
import type { Run } from "./outcome.js";
import { Restarts } from "./restarts.js";
import type { SolverSettings } from "./settings.js";
import type { Solver } from "./solver.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";

/** All that tells one restarted solver from another. */
export interface SolverPlan<Own> extends Omit<Solver<Own>, "solve"> {
  /** Whether its cycle takes several start vectors. Otherwise right-hand sides are solved in turn. */
  readonly block?: boolean;
  /** Called once for each run of the driver, so a cycle may remember the ones before it. */
  cycle(settings: SolverSettings & Partial<Own>, system: LinearSystem): Cycle;
}

/**
 * Makes a solver of a cycle.
 *
 * @example
 * const mine = restarted({ id: "mine", cycle: () => arnoldiCycle({ process: myArnoldi }) });
 */
export function restarted<Own = unknown>({
  block,
  cycle,
  ...method
}: SolverPlan<Own>): Solver<Own> {
  function* run(job: Job<Own>): Steps<Run> {
    try {
      return yield* new Restarts(job, cycle(job.settings, job.system)).run();
    } catch (error) {
      throw blamingRestart(error, job.settings.restart);
    }
  }
  return solverOf(method, run, block);
}
