import type { Cycle } from "./cycle.js";
import { solverOf } from "./job.js";
import { Restarts } from "./restarts.js";
import type { SolverSettings } from "./settings.js";
import type { Solver } from "./solver.js";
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
  return solverOf(method, (job) => new Restarts(job, cycle(job.settings, job.system)).run(), block);
}
