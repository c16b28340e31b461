import { InputError, type Space } from "@orthoblock/core";
import type { Indefinite, Judge, Reason } from "../judge/judge.js";
import { Log } from "../judge/log.js";
import { Iterates, type Measured } from "./iterates.js";
import { type ColumnOutcome, type Outcome, outcomeOf, type Run } from "./outcome.js";
import { type SolverOptions, type SolverSettings, settingsOf } from "./settings.js";
import type { Solver } from "./solver.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";
import { Workspace } from "./workspace.js";

/** The right-hand sides that a method solves together, with their initial guesses before the judge. */
export interface Job<Own = unknown> {
  readonly space: Space;
  readonly system: LinearSystem;
  readonly settings: SolverSettings & Partial<Own>;
  readonly workspace: Workspace;
  readonly iterates: Iterates;
  readonly judge: Judge<Measured>;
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

/** How each right-hand side of a job has ended. */
export function columnsOf<Ends extends Indefinite = never>(
  judge: Judge<Measured>,
  reason: Reason | Ends,
): ColumnOutcome<Ends>[] {
  return judge.all.map(({ converged, best }) => ({
    reason: converged ? "converged" : reason,
    ...best.accuracy,
  }));
}

/**
 * The solver that gives its right-hand sides to `run`.
 *
 * @param block - Whether they make one job. Otherwise each is a job of its own.
 */
export function solverOf<Own, Ends extends Indefinite = never>(
  method: Omit<Solver<Own>, "solve">,
  run: (job: Job<Own>) => Steps<Run<Ends>>,
  block: boolean = false,
): Solver<Own, Ends> {
  function* solve(
    space: Space,
    whole: LinearSystem,
    options: SolverOptions<Own> = {},
  ): Steps<Outcome<Ends>> {
    const settings = settingsOf(space, options, method.defaults);
    check(space, whole, settings);
    const workspace = settings.workspace ?? new Workspace();
    const width = block ? Math.max(1, Math.min(whole.b.cols, space.rows)) : 1;

    const log = new Log(space, settings.onIteration);
    const runs: Run<Ends>[] = [];
    try {
      for (let from = 0; from < whole.b.cols; from += width) {
        const to = Math.min(from + width, whole.b.cols);
        const system = { ...whole, b: whole.b.slice(from, to), x: whole.x.slice(from, to) };
        const iterates = new Iterates(space, system, settings, workspace);
        const judge = yield* iterates.judgedWith(log);
        runs.push(yield* run({ space, system, settings, workspace, iterates, judge }));
      }
      return outcomeOf(method.id, log.history, runs);
    } finally {
      if (!settings.workspace) workspace.release(space);
    }
  }
  return { ...method, solve };
}
