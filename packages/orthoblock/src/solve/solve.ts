import {
  type Block,
  type Field,
  type FloatArray,
  InputError,
  loadBlock,
  lookUp,
  type Muscle,
  type Skeleton,
  type Space,
} from "@orthoblock/core";
import {
  gmres,
  type Iteration,
  type Outcome,
  type Solver,
  type SolverSettings,
} from "@orthoblock/krylov";
import { cgs } from "@orthoblock/muscles";
import { bcgsIro1s } from "@orthoblock/skeletons";
import {
  type ArrayOf,
  COMMON_KEYS,
  type CommonOptions,
  closing,
  openSpace,
  type Precision,
  readResult,
  settingOf,
} from "../backend.js";
import { checkFinite } from "../input/finite.js";
import { checkLength, type DenseLike, toColumn, type VectorInput } from "../input/matrix.js";
import { checkCount, checkKeys, checkTolerance, checkType, choose } from "../input/options.js";
import { methods } from "../methods.js";
import { explain } from "./explain.js";
import { loadOperator, type OperatorInput, toOperator } from "./operators.js";
import {
  loadPreconditioner,
  type PreconditionerInput,
  toPreconditioner,
} from "./preconditioning.js";

export interface SolveOptions<P extends Precision = Precision> extends CommonOptions<P> {
  /** `auto` by default. */
  readonly method?: string | Solver;
  /** Orthogonalizes each new vector against the basis; `bcgs-iro-1s` by default. */
  readonly skeleton?: string | Skeleton;
  /** Normalizes where the skeleton leaves that to a muscle; `cgs` by default. */
  readonly muscle?: string | Muscle;
  /** Iterations between restarts; 30 by default. */
  readonly restart?: number;
  /** Basis vectors made at a time. `gmres` makes one. */
  readonly step?: number;
  /** The solve has converged once ‖b − Ax‖₂ ≤ max(rtol·‖b‖₂, atol); 1e-8 by default. */
  readonly rtol?: number;
  /** 0 by default. */
  readonly atol?: number;
  /** Counts new basis vectors, never cycles; 10000 by default. */
  readonly maxIterations?: number;
  /** `jacobi`, `ilu0`, or M⁻¹ as a matrix or a function; `none` by default. */
  readonly preconditioner?: PreconditionerInput;
  /** `right` by default, so that GMRES minimizes the true residual. */
  readonly side?: "left" | "right";
  /** The initial guess; zero by default. */
  readonly x0?: VectorInput;
  /** Called after each iteration. It can end the solve with `state.stop()`. */
  readonly onIteration?: (state: Iteration) => void;
}

export interface SolveResult<Data extends FloatArray = Float64Array> extends Outcome {
  /** The best iterate. Its residual is never larger than that of the initial guess. */
  readonly x: Data;
  /** If complex, `x` holds real and imaginary parts in turn. */
  readonly field: Field;
  /** Whether the true residual b − Ax meets the tolerance. */
  readonly converged: boolean;
  /** How the solve ended in one line, with what to try if it fell short. */
  readonly message: string;
  /** The solver that ran. */
  readonly method: string;
  readonly backend: string;
  /** Global reductions of the whole solve. */
  readonly reductions: number;
}

const KEYS: readonly string[] = [
  ...COMMON_KEYS,
  ...["method", "skeleton", "muscle", "restart", "step", "rtol", "atol", "maxIterations"],
  ...["preconditioner", "side", "x0", "onIteration"],
];

function solverOf({ method = "auto", step }: SolveOptions): Solver {
  checkCount("step", step, 1);
  const chosen = choose("solver", method, methods.solvers, "solve");
  const solver = chosen.id === "auto" ? gmres : chosen;
  if ((step ?? 1) === 1) return solver;
  throw new InputError(
    `${solver.id} makes one basis vector at a time, so step must be 1, got ${step}`,
  );
}

function settingsOf(options: SolveOptions): SolverSettings {
  const { restart = 30, rtol = 1e-8, atol = 0, maxIterations = 10_000, onIteration } = options;
  checkCount("restart", restart, 1);
  checkCount("maxIterations", maxIterations, 0);
  checkTolerance("rtol", rtol);
  checkTolerance("atol", atol);
  checkType("onIteration", onIteration, "function");
  const skeleton = choose("skeleton", options.skeleton ?? bcgsIro1s, methods.skeletons, "start");
  const muscle = choose("muscle", options.muscle ?? cgs, methods.muscles, "factor");
  return { skeleton, muscle, restart, rtol, atol, maxIterations, onIteration };
}

function loadVector(space: Space, column: DenseLike, name: string): Block {
  checkLength(column, name, space.rows, `b has ${space.rows}`);
  checkFinite(column, name, space.arithmetic);
  return loadBlock(space, column);
}

function fieldOf(input: object | undefined): Field | undefined {
  return input && "field" in input ? (input.field as Field) : undefined;
}

/**
 * Solves Ax = b for a square A: CSR, dense, or a function. A solve that does not converge returns
 * normally, with its best x and the reason.
 *
 * @throws InputError for malformed input, an entry that is not finite, or a zero pivot.
 * @throws MemoryError if the matrix and the basis do not fit the back end.
 * @example
 * import { solve } from "orthoblock";
 * const { x, converged } = solve([[4, 1], [2, 5]], [6, 12]); // x = (1, 2)
 */
export function solve<P extends Precision = "float64">(
  A: OperatorInput,
  b: VectorInput,
  options: SolveOptions<P> = {},
): SolveResult<ArrayOf<P>> {
  checkKeys(options, KEYS);
  const [solver, settings] = [solverOf(options), settingsOf(options)];
  const side = lookUp("side", options.side ?? "right", [{ id: "left" }, { id: "right" }]).id;
  const [operator, column] = [toOperator(A, "A"), toColumn(b, "b")];
  const M = toPreconditioner(options.preconditioner);
  const guess = options.x0 === undefined ? undefined : toColumn(options.x0, "x0");
  const setting = settingOf(options, ...[operator, column, M, guess].map(fieldOf));

  return closing(openSpace(column.rows, setting), (space) => {
    const system = {
      A: loadOperator(space, operator, "A"),
      b: loadVector(space, column, "b"),
      x: guess ? loadVector(space, guess, "x0") : space.allocate(1),
      guessed: guess !== undefined,
      [side]: M && loadPreconditioner(space, M, operator),
    };
    const outcome = solver.solve(space, system, settings);
    return {
      x: readResult(space, system.x).data as ArrayOf<P>,
      field: space.arithmetic.field,
      converged: outcome.reason === "converged",
      ...outcome,
      message: explain(outcome),
      method: solver.id,
      backend: space.backend,
      reductions: space.reductions,
    };
  });
}
