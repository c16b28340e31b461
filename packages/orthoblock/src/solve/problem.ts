import { type Arithmetic, type CsrLike, type Field, InputError } from "@orthoblock/core";
import type { Solver, SolverOptions } from "@orthoblock/krylov";
import {
  type DenseLike,
  type MatrixInput,
  toColumns,
  toMatrix,
  type VectorInput,
} from "../input/matrix.js";
import { type CommonOptions, type Setting, settingOf } from "../setting.js";
import { direct, factorizationFor } from "./direct.js";
import type { SolveOptions } from "./method-options.js";
import { type CheckedOperator, type OperatorInput, toOperator } from "./operators.js";
import type { RunOptions } from "./option-groups.js";
import { arithmeticOf, oneOf, solverOf } from "./options.js";
import { type Preconditioning, toPreconditioning } from "./preconditioning.js";

/** One right-hand side, or a dense matrix with one in each column. */
export type RightHandSides = VectorInput | MatrixInput;

/** All of a call but its right-hand sides, checked. */
export interface Problem {
  readonly A: CheckedOperator;
  readonly M: Preconditioning;
  /** What a recipe builds from, if that is not A. */
  readonly preconditionerMatrix?: DenseLike | CsrLike;
  readonly preconditionerPrecision?: Arithmetic;
  readonly solver: Solver;
  /** Whether the solver is our own guess, which may prove wrong without being an error. */
  readonly isPlanned?: boolean;
  readonly settings: SolverOptions;
  readonly options: SolveOptions;
}

/** The right-hand sides of a call and their initial guesses, checked. */
export interface Columns {
  readonly b: DenseLike;
  readonly x0?: DenseLike;
}

function preconditionerMatrixOf(
  { preconditionerMatrix: input, ranks }: SolveOptions,
  M: Preconditioning,
  A: CheckedOperator,
): Problem["preconditionerMatrix"] {
  if (input === undefined) return undefined;
  if (!("recipe" in M)) {
    throw new InputError(
      'preconditionerMatrix needs a preconditioner to build from it, such as "ilu0" or "auto"',
    );
  }
  const P = toMatrix(input, "preconditionerMatrix");
  const { rows, cols } =
    typeof A === "function" ? { rows: P.rows, cols: ranks ? P.cols : P.rows } : A;
  if (P.rows === rows && P.cols === cols) return P;
  throw new InputError(
    `preconditionerMatrix must be ${rows}×${cols}, but it is ${P.rows}×${P.cols}`,
  );
}

export function problemOf(A: OperatorInput, options: SolveOptions): Problem {
  const [solver, settings] = solverOf(options);
  const { side, preconditionerPrecision: precision } = options;
  const M = toPreconditioning(
    solver === direct ? factorizationFor(options) : options.preconditioner,
    side === undefined ? undefined : oneOf("side", side, "left", "right", "split"),
    options,
  );
  const operator = toOperator(A, "A", options);
  if (precision !== undefined && Object.values(M).some((part) => typeof part === "function")) {
    throw new InputError("preconditionerPrecision cannot change what a function computes in");
  }
  if (typeof A === "function" && settings.stop?.usesNormOfX && settings.normOfA === undefined) {
    throw new InputError("the backward error of a function A needs normOfA, an estimate of ‖A‖");
  }
  const preconditionerPrecision = precision === undefined ? undefined : arithmeticOf(precision);
  const preconditionerMatrix = preconditionerMatrixOf(options, M, operator);
  return {
    A: operator,
    M,
    preconditionerMatrix,
    preconditionerPrecision,
    solver,
    settings,
    options,
  };
}

export function columnsOf(input: RightHandSides, { x0: guess }: RunOptions): Columns {
  const b = toColumns(input, "b");
  if (guess === undefined) return { b };
  const x0 = toColumns(guess, "x0");
  if (x0.rows !== b.rows) throw new InputError(`x0 has ${x0.rows} entries, but b has ${b.rows}`);
  if (x0.cols !== b.cols) throw new InputError(`x0 has ${x0.cols} columns, but b has ${b.cols}`);
  return { b, x0 };
}

/** The precisions of the cycles, if they differ from that of x. */
export function cyclePrecisionsOf({ solver, settings }: Problem): readonly Arithmetic[] {
  return settings.cyclePrecision ?? solver.defaults?.cyclePrecision ?? [];
}

/** The field follows from all the data, and the back end must serve every precision in use. */
export function settingFor(problem: Problem, columns?: Columns): Setting {
  const { A, M, settings, options, preconditionerPrecision } = problem;
  const fields = [
    A,
    ...Object.values(M),
    problem.preconditionerMatrix,
    columns?.b,
    columns?.x0,
  ].map((input: { readonly field?: Field } | undefined) => input?.field);
  const common = settingOf(options, ...fields);
  const agreed = { ...common.agreed, "the number of right-hand sides": columns?.b.cols };
  const setting = { ...common, agreed };
  const others = [
    ...cyclePrecisionsOf(problem),
    settings.residualPrecision,
    preconditionerPrecision,
  ];
  const needsPlain = others.some((other) => {
    const precision = other?.id as CommonOptions["precision"];
    return other && settingOf({ ...options, precision }, ...fields).backend === "js";
  });
  return needsPlain ? { ...setting, backend: "js" } : setting;
}
