import { InputError, type Space } from "@orthoblock/core";
import type { Cycle } from "./cycle.js";
import { Log } from "./log.js";
import { type Outcome, outcomeOf, type Run } from "./outcome.js";
import { Restarts } from "./restarts.js";
import { type SolverOptions, type SolverSettings, settingsOf } from "./settings.js";
import type { Solver } from "./solver.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";
import { Workspace } from "./workspace.js";

/** All that tells one restarted solver from another. */
export interface SolverPlan<Own> extends Omit<Solver<Own>, "solve"> {
  /** Whether its cycle takes several start vectors. Otherwise right-hand sides are solved in turn. */
  readonly block?: boolean;
  /** Called once for each run of the driver, so a cycle may remember the ones before it. */
  cycle(settings: SolverSettings & Partial<Own>, system: LinearSystem): Cycle;
}

function check(space: Space, { b, x }: LinearSystem, { residualPrecision }: SolverSettings): void {
  if (b.cols === 0 || x.cols !== b.cols) {
    throw new InputError(`x and b need the same number of columns, got ${x.cols} and ${b.cols}`);
  }
  if (residualPrecision && residualPrecision.unitRoundoff > space.arithmetic.unitRoundoff) {
    throw new InputError(
      `a residual in ${residualPrecision.id} cannot judge an x in ${space.arithmetic.id}; ` +
        "residualPrecision must be at least as fine as precision",
    );
  }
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
  function* solve(
    space: Space,
    system: LinearSystem,
    options: SolverOptions<Own> = {},
  ): Steps<Outcome> {
    const settings = settingsOf(options, method.defaults);
    check(space, system, settings);
    const workspace = settings.workspace ?? new Workspace();
    const width = block ? Math.max(1, Math.min(system.b.cols, space.rows)) : 1;

    const log = new Log(space, settings.onIteration);
    const runs: Run[] = [];
    try {
      for (let from = 0; from < system.b.cols; from += width) {
        const to = Math.min(from + width, system.b.cols);
        const part = { ...system, b: system.b.slice(from, to), x: system.x.slice(from, to) };
        runs.push(
          yield* new Restarts(space, part, settings, workspace, log, cycle(settings, part)).run(),
        );
      }
      return outcomeOf(method.id, log.history, runs);
    } finally {
      if (!settings.workspace) workspace.release(space);
    }
  }
  return { ...method, solve };
}
