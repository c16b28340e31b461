import { type DenseMatrix, InputError } from "@orthoblock/core";
import { type EigenOutcome, findEigenpairs, withSketchFor } from "@orthoblock/krylov";
import type { ArrayOf, Precision } from "../precisions.js";
import { together } from "../ranks.js";
import { newResult } from "../results.js";
import { settingOf } from "../setting.js";
import { suspicionOf } from "../solve/function-operator.js";
import {
  type CheckedOperator,
  loadOperator,
  type OperatorInput,
  toOperator,
} from "../solve/operators.js";
import { oneOf } from "../solve/options.js";
import { closing, openSpace } from "../spaces.js";
import { type EigsOptions, eigensolverOf } from "./options.js";
import { surveyed } from "./survey.js";
import { readEigenvectors } from "./vectors.js";

export interface EigsResult<Data extends ArrayLike<number> = Float64Array>
  extends Omit<EigenOutcome, "pairs"> {
  /** The most wanted first. Of a real matrix's conjugate pair, the one with im > 0 comes first. */
  readonly values: [re: number, im: number][];
  /** A column of norm 1 for each value. They are complex if A or any value is, and orthonormal if A is Hermitian. */
  readonly vectors: DenseMatrix<Data>;
  /** ‖Ax − λx‖/|λ| of each pair, from a product with A. A small |λ| counts as what rounding allows. */
  readonly residuals: number[];
  /** The same, as the projected problem predicts them. */
  readonly estimates: number[];
  /** Whether every residual meets the tolerance, and the method has ended its search. */
  readonly converged: boolean;
  /** How the search ended in one line, with what to try if it fell short. */
  readonly message: string;
  readonly method: string;
  readonly backend: string;
  readonly reductions: number;
}

const EXPLANATIONS: Readonly<
  Record<EigenOutcome["reason"], readonly [what: string, advice?: string]>
> = {
  converged: ["converged"],
  "iteration-limit": [
    "reached the iteration limit",
    "try more iterations, a longer restart or a looser rtol",
  ],
  stagnation: [
    "stagnated",
    "a pair is not resolved, because rounding has taken over; try a looser rtol, the default method and skeleton, or for values far below ‖A‖ a function that solves with A",
  ],
  breakdown: ["broke down", "the basis lost its rank; try the default method, skeleton and muscle"],
  "non-finite": ["met a NaN or an infinity", "check what the operator returns, and its scale"],
};

function explain(
  { reason, iterations }: EigenOutcome,
  residuals: readonly number[],
  cause?: string,
): string {
  const [what, usual] = EXPLANATIONS[reason];
  const advice = cause ?? usual;
  const worst =
    residuals.length > 0 ? `, at a residual of ${Math.max(...residuals).toExponential(2)}` : "";
  return `${what} after ${iterations} product${iterations === 1 ? "" : "s"}${worst}${advice ? `; ${advice}` : ""}`;
}

function orderOf(A: CheckedOperator, { rows }: EigsOptions): number {
  if (typeof A === "function") {
    if (rows !== undefined) return rows;
    throw new InputError("A is a function, so the option rows must give its order");
  }
  if (rows === undefined || rows === A.rows) return A.rows;
  throw new InputError(`rows is ${rows}, but A has ${A.rows}`);
}

/**
 * A few eigenvalues and eigenvectors of a square A: CSR, dense, or a function. A search that does not
 * converge returns normally, with its last pairs and the reason.
 *
 * @throws InputError for malformed input or an entry that is not finite.
 * @example
 * import { eigs } from "orthoblock";
 * const { values } = eigs([[0, -2], [2, 0]], { count: 2 }); // [0, 2] and [0, −2]
 */
export function eigs<P extends Precision = "float64">(
  A: OperatorInput,
  options: EigsOptions<P> = {},
): EigsResult<ArrayOf<P>> {
  return together(options, () => search(A, options));
}

function search<P extends Precision>(
  A: OperatorInput,
  options: EigsOptions<P>,
): EigsResult<ArrayOf<P>> {
  const [solver, settingsFor] = eigensolverOf(options);
  const operator = toOperator(A, "A", options);
  const rows = orderOf(operator, options);
  const field = oneOf("field", options.field ?? "real", "real", "complex");
  const setting = settingOf(
    options,
    field,
    typeof operator === "function" ? undefined : operator.field,
  );

  return closing(openSpace(rows, setting), (space) => {
    const settings = settingsFor(space.rows);
    const product = loadOperator(space, operator, "A");
    const [searched, survey] =
      settings.count > 0 ? surveyed(space, product, operator, settings.seed) : [product, {}];
    const outcome = findEigenpairs(
      withSketchFor(space, solver.basisSize(settings), settings),
      searched,
      solver,
      { ...settings, ...survey },
    );
    const { pairs, ...counts } = outcome;
    const values = pairs?.values.slice(0, settings.count) ?? [];
    const residuals = pairs?.residuals.slice(0, settings.count) ?? [];
    const vectors = pairs
      ? readEigenvectors(space, pairs, values.length)
      : newResult(space.arithmetic, rows, 0);
    return {
      values: values.map(({ re, im }) => [re, im]),
      vectors: vectors as DenseMatrix<ArrayOf<P>>,
      residuals,
      estimates: pairs?.estimates.slice(0, settings.count) ?? [],
      converged: outcome.reason === "converged",
      ...counts,
      message: explain(outcome, residuals, suspicionOf(product)),
      method: outcome.method ?? solver.id,
      backend: space.backend,
      reductions: space.reductions,
    };
  });
}
