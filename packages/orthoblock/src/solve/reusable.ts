import { InputError } from "@orthoblock/core";
import { type Indefinite, perform } from "@orthoblock/krylov";
import type { MatrixInput } from "../input/matrix.js";
import { checkKeys, checkType } from "../input/options.js";
import type { ArrayOf, Precision } from "../precisions.js";
import { together } from "../ranks.js";
import type { Setting } from "../setting.js";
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
import {
  type Columns,
  columnsOf,
  type Problem,
  problemOf,
  type RightHandSides,
  settingFor,
} from "./problem.js";

export interface UpdateOptions {
  /** Goes on with the preconditioner as it is. That saves its set-up, and may cost iterations. */
  readonly keepPreconditioner?: boolean;
  /** Replaces the solver's `preconditionerMatrix`. Without it, a preconditioner built from one stays. */
  readonly preconditionerMatrix?: MatrixInput;
}

export interface ReusableSolver<P extends Precision = "float64", Own extends Indefinite = never> {
  /** As `solve`. The options override those that the solver was made with. */
  solve(b: RightHandSides, options?: RunOptions): SolveResult<ArrayOf<P>, Own>;
  /**
   * Replaces A with a matrix or a function of the same size. On the same pattern, a preconditioner keeps
   * what only the pattern decides. If it throws, the solver is as it was.
   */
  update(A: OperatorInput, options?: UpdateOptions): void;
  /** Gives the memory back, which is not garbage collected. Calling it again does nothing. */
  release(): void;
}

/**
 * A solver for many right-hand sides that arrive one after the other. It keeps its copy of A, the
 * preconditioner's factors and the basis. Leave A unchanged until `update` or `release`.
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
  const { solve, update, release } = together(options, () => solverFor(A, options));
  return {
    solve: (b, run) => together(options, () => solve(b, run)),
    update: (next, how) => together(options, () => update(next, how)),
    release,
  };
}

/** That of the first matrix among A and the preconditioner's. */
function rowsOf({ A, preconditionerMatrix }: Problem): number | undefined {
  return typeof A === "function" ? preconditionerMatrix?.rows : A.rows;
}

function solverFor<P extends Precision>(
  A: OperatorInput,
  options: SolveOptions<P>,
): ReusableSolver<P> {
  let problem = problemOf(A, options);
  let state: "idle" | "solving" | "released" = "idle";
  let loaded: LoadedProblem | undefined;

  function load(next: Problem, rows: number | undefined, setting: Setting): void {
    const replacement = rows === undefined ? undefined : new LoadedProblem(next, rows, setting);
    loaded?.close();
    loaded = replacement;
    loaded?.expectUpdates();
  }
  load(problem, rowsOf(problem), settingFor(problem));

  /** A function has no size before its first b, and a complex b needs a complex space. */
  function loadedFor(columns: Columns): LoadedProblem {
    const setting = settingFor(problem, columns);
    const { rows } = columns.b;
    const fits =
      loaded?.space.share.rows === rows && loaded.space.arithmetic === setting.arithmetic;
    if (!fits) load(problem, rows, setting);
    return loaded as LoadedProblem;
  }

  function checkNotSolving(): void {
    if (state === "solving")
      throw new InputError("a solver cannot be used from inside its own solve");
  }

  function checkIdle(): void {
    checkNotSolving();
    if (state === "released") throw new InputError("the solver was released");
  }

  return {
    solve(b, run = {}): SolveResult<ArrayOf<P>> {
      checkIdle();
      const overrides = runSettingsOf(run);
      const columns = columnsOf(b, { x0: run.x0 ?? options.x0 });
      state = "solving";
      try {
        return perform(loadedFor(columns).solve(columns, overrides)) as SolveResult<ArrayOf<P>>;
      } finally {
        state = "idle";
      }
    },
    update(matrix, how = {}): void {
      checkIdle();
      checkKeys(how, ["keepPreconditioner", "preconditionerMatrix"]);
      checkType("keepPreconditioner", how.keepPreconditioner, "boolean");
      if (how.keepPreconditioner && how.preconditionerMatrix) {
        throw new InputError("keepPreconditioner would leave preconditionerMatrix unused");
      }
      const { preconditionerMatrix = problem.preconditionerMatrix } = how;
      const next = problemOf(matrix, { ...options, preconditionerMatrix });
      const [before, rows] = [rowsOf(problem), rowsOf(next)];
      if (before !== undefined && rows !== undefined && rows !== before) {
        throw new InputError(`the solver has ${before} rows, but the new matrix has ${rows}`);
      }
      const setting = settingFor(next);
      const followsA = ("recipe" in next.M || !options.preconditioner) && !preconditionerMatrix;
      const keep = how.keepPreconditioner || !(followsA || how.preconditionerMatrix);
      // A complex space serves a real matrix too.
      const fields = [setting.arithmetic.field, "complex"];
      if (
        loaded &&
        fields.includes(loaded.space.arithmetic.field) &&
        (rows ?? loaded.space.share.rows) === loaded.space.share.rows
      ) {
        loaded.update(next, keep);
        loaded.expectUpdates();
      } else load(next, rows, setting);
      problem = next;
    },
    release(): void {
      checkNotSolving();
      loaded?.close();
      loaded = undefined;
      state = "released";
    },
  };
}
