import { InputError } from "@orthoblock/core";
import { type Indefinite, perform } from "@orthoblock/krylov";
import type { ArrayOf, Precision } from "../precisions.js";
import { together } from "../ranks.js";
import { LoadedProblem, type SolveResult } from "./loaded-problem.js";
import type {
  HermitianMethod,
  SolveMethod,
  SolveOptions,
  SolveOptionsFor,
} from "./method-options.js";
import type { OperatorInput } from "./operators.js";
import type { RunOptions } from "./option-groups.js";
import { runSettingsOf } from "./options.js";
import { type Columns, columnsOf, problemOf, type RightHandSides, settingFor } from "./problem.js";

export interface ReusableSolver<P extends Precision = "float64", Own extends Indefinite = never> {
  /** As `solve`. The options override those that the solver was made with. */
  solve(b: RightHandSides, options?: RunOptions): SolveResult<ArrayOf<P>, Own>;
  /** Gives the memory back, which is not garbage collected. Calling it again does nothing. */
  release(): void;
}

/**
 * A solver for many right-hand sides that arrive one after the other. It keeps its copy of A, the
 * preconditioner's factors and the basis. Leave A unchanged until `release`.
 *
 * @example
 * const solver = createSolver(A, { preconditioner: "ilu0" });
 * try {
 *   for (const b of loads) x = solver.solve(b, { x0: x }).x;
 * } finally {
 *   solver.release();
 * }
 */
export function createSolver<P extends Precision = "float64">(
  A: OperatorInput,
  options?: SolveOptionsFor<Exclude<SolveMethod, HermitianMethod>, P>,
): ReusableSolver<P>;
/** The same, for a method that may find A or the preconditioner indefinite. */
export function createSolver<P extends Precision = "float64">(
  A: OperatorInput,
  options: SolveOptionsFor<HermitianMethod, P>,
): ReusableSolver<P, Indefinite>;
/** The same, for a method that is known only at run time, or one of your own. */
export function createSolver<P extends Precision = "float64">(
  A: OperatorInput,
  options?: SolveOptions<P>,
): ReusableSolver<P>;
export function createSolver<P extends Precision = "float64">(
  A: OperatorInput,
  options: SolveOptions<P> = {},
): ReusableSolver<P, Indefinite> {
  const { solve, release } = together(options, () => solverFor(A, options));
  return { solve: (b, run) => together(options, () => solve(b, run)), release };
}

function solverFor<P extends Precision>(
  A: OperatorInput,
  options: SolveOptions<P>,
): ReusableSolver<P> {
  const problem = problemOf(A, options);
  let state: "idle" | "solving" | "released" = "idle";
  let loaded =
    typeof problem.A === "function"
      ? undefined
      : new LoadedProblem(problem, problem.A.rows, settingFor(problem));

  /** A function has no size before its first b, and a complex b needs a complex space. */
  function loadedFor(columns: Columns): LoadedProblem {
    const setting = settingFor(problem, columns);
    const { rows } = columns.b;
    if (loaded?.space.share.rows === rows && loaded.space.arithmetic === setting.arithmetic)
      return loaded;
    const replacement = new LoadedProblem(problem, rows, setting);
    loaded?.close();
    loaded = replacement;
    return replacement;
  }

  function checkNotSolving(): void {
    if (state === "solving")
      throw new InputError("a solver cannot be used from inside its own solve");
  }

  return {
    solve(b, run = {}): SolveResult<ArrayOf<P>> {
      checkNotSolving();
      if (state === "released") throw new InputError("the solver was released");
      const overrides = runSettingsOf(run);
      const columns = columnsOf(b, { x0: run.x0 ?? options.x0 });
      state = "solving";
      try {
        return perform(loadedFor(columns).solve(columns, overrides)) as SolveResult<ArrayOf<P>>;
      } finally {
        state = "idle";
      }
    },
    release(): void {
      checkNotSolving();
      loaded?.close();
      loaded = undefined;
      state = "released";
    },
  };
}
