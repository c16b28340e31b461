import type { FloatArray } from "@orthoblock/core";
import { type Indefinite, perform, type Steps } from "@orthoblock/krylov";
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
import {
  type Columns,
  columnsOf,
  type Problem,
  problemOf,
  type RightHandSides,
  settingFor,
} from "./problem.js";

/** One solve in a space of its own, which is closed however the steps end. */
export function* solveOnce(
  problem: Problem,
  columns: Columns,
): Steps<SolveResult<FloatArray, Indefinite>> {
  const loaded = new LoadedProblem(problem, columns.b.rows, settingFor(problem, columns));
  try {
    return yield* loaded.solve(columns);
  } finally {
    loaded.close();
  }
}

/**
 * Solves Ax = b for a square A: CSR, dense, or a function. `b` is a vector, or a dense matrix with a
 * right-hand side in each column. A solve that does not converge returns normally, with its best x and
 * the reason.
 *
 * @throws InputError for malformed input, an entry that is not finite, or a zero pivot.
 * @throws MemoryError if the matrix and the basis do not fit the back end.
 * @example
 * import { solve } from "orthoblock";
 * const { x, converged } = solve([[4, 1], [2, 5]], [6, 12]); // x = (1, 2)
 */
export function solve<P extends Precision = "float64">(
  A: OperatorInput,
  b: RightHandSides,
  options?: SolveOptionsFor<Exclude<SolveMethod, HermitianMethod>, P>,
): SolveResult<ArrayOf<P>>;
/** The same, for a method that may find A or the preconditioner indefinite. */
export function solve<P extends Precision = "float64">(
  A: OperatorInput,
  b: RightHandSides,
  options: SolveOptionsFor<HermitianMethod, P>,
): SolveResult<ArrayOf<P>, Indefinite>;
/** The same, for a method that is known only at run time, or one of your own. */
export function solve<P extends Precision = "float64">(
  A: OperatorInput,
  b: RightHandSides,
  options?: SolveOptions<P>,
): SolveResult<ArrayOf<P>>;
export function solve<P extends Precision = "float64">(
  A: OperatorInput,
  b: RightHandSides,
  options: SolveOptions<P> = {},
): SolveResult<ArrayOf<P>, Indefinite> {
  return together(options, () =>
    perform(solveOnce(problemOf(A, options), columnsOf(b, options))),
  ) as SolveResult<ArrayOf<P>>;
}
