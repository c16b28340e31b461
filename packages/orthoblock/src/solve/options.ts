import { type Arithmetic, InputError, lookUp, type Muscle, type Skeleton } from "@orthoblock/core";
import {
  type Basis,
  type Iteration,
  type RestartStrategy,
  restartStrategies,
  type SearchBasis,
  type Solver,
  type SolverOptions,
  stoppingRules,
} from "@orthoblock/krylov";
import { type SketchFamily, sketches } from "@orthoblock/sketches";
import { describe, type MatrixInput, type VectorInput } from "../input/matrix.js";
import { checkCount, checkKeys, checkTolerance, checkType, choose } from "../input/options.js";
import { methods } from "../methods.js";
import type { Precision } from "../precisions.js";
import { COMMON_KEYS, type CommonOptions, settingOf } from "../setting.js";
import { toBasis } from "./basis.js";
import type { OperatorFunction } from "./function-operator.js";
import type { PreconditionerInput, Side } from "./preconditioning.js";

/** What may differ between the solves of one reusable solver. */
export interface RunOptions {
  /** The initial guess, shaped like b; zero by default. */
  readonly x0?: VectorInput | MatrixInput;
  /** The tolerance of the stopping rule; by default 1e-8, and 1e-4 in float32. */
  readonly rtol?: number;
  /** Under either rule, ‖b − Ax‖₂ ≤ atol has converged too; 0 by default. */
  readonly atol?: number;
  /** New basis vectors for each right-hand side, never cycles; 10000 by default. */
  readonly maxIterations?: number;
  /** Called after each iteration. It can end the solve with `state.stop()`. */
  readonly onIteration?: (state: Iteration) => void;
}

/** A method refuses the options that it does not take. */
export interface SolveOptions<P extends Precision = Precision, Map = OperatorFunction>
  extends CommonOptions<P>,
    RunOptions {
  /** `auto` by default. */
  readonly method?: string | Solver;
  /** Orthogonalizes each new vector against the basis; for `gmres`, `bcgs-iro-1s` by default. */
  readonly skeleton?: string | Skeleton;
  /** Normalizes where the skeleton leaves that to a muscle; for `gmres`, `cgs` by default. */
  readonly muscle?: string | Muscle;
  /** Basis vectors made at a time: 5 by default in `s-step`. `gmres` makes one. */
  readonly step?: number;
  /** s-step methods: whether to shorten the step where the basis is ill conditioned. */
  readonly adaptive?: boolean;
  /** s-step methods: the condition number at which they do; 0.1/√u by default. */
  readonly conditionLimit?: number;
  /** s-step methods: how many Ritz values the basis is made from; `step` or twice that by default. */
  readonly ritzValues?: number;
  /** s-step methods: the back end's powers kernel, single products, or ghost rows on parts in this order. */
  readonly powers?: "auto" | "plain" | "natural" | "rcm" | "k-way";
  /** Parts of the kernel with ghost rows; 4 by default. */
  readonly parts?: number;
  /** Products that it makes after one exchange; `step` by default. */
  readonly ghostDepth?: number;
  /** Randomized s-step methods: how ΘAV gives H; `implicit` by default. */
  readonly hessenberg?: "implicit" | "explicit" | "transposed";
  /** `rtbgs-gmres`: the latest vectors that a block is projected on at first; 8 by default. */
  readonly truncation?: number;
  /** For a randomized method, skeleton or muscle; `sparse-sign` by default. */
  readonly sketch?: string | SketchFamily;
  /** Its rows; by default some 8 for each basis vector. */
  readonly sketchSize?: number;
  /** In place of `sketchSize`: the most by which it may change a squared norm, between 0 and 1. */
  readonly epsilon?: number;
  /** The probability that it changes one by more; 0.001 by default. */
  readonly delta?: number;
  /** Its seed; 0 by default. */
  readonly seed?: number;
  /** Columns of H that wait for their rotations; 1 by default. */
  readonly pipelineDepth?: number;
  /** A cycle ends where orthogonalization leaves less than this share of a vector; 32u by default. */
  readonly breakdownTolerance?: number;
  /** Records Paige's measure of each cycle's basis in `cycles`. */
  readonly paigeMeasure?: boolean;
  /** Records each iteration's true residual, backward error and loss of orthogonality in `cycles`. */
  readonly trace?: boolean;

  /** An id, a recipe, M⁻¹ as a matrix or a function, or `{ left, right }`; `none` by default. */
  readonly preconditioner?: PreconditionerInput<Map>;
  /** `right` by default, so that GMRES minimizes the true residual. */
  readonly side?: Side;

  /** `residual`, the default: ‖r‖ ≤ rtol·‖b‖. `backward-error`: ‖r‖ ≤ rtol·(normOfA·‖x‖ + normOfB). */
  readonly stop?: "residual" | "backward-error";
  /** ‖A‖_F by default, and 0 if A is a function. */
  readonly normOfA?: number;
  /** ‖b‖₂ by default. */
  readonly normOfB?: number;
  /** No limit by default. */
  readonly maxCycles?: number;
  /** Cycles in a row without a new least residual that count as stagnation; 3 by default. */
  readonly patience?: number;
  /** So does one cycle that changes the residual by less than this share; 8u by default. */
  readonly stagnationTolerance?: number;

  /** The most iterations in a cycle, for each right-hand side; 30 by default. */
  readonly restart?: number;
  /** `count`, the default, `drop`, `first-drop` or `inner-backward-error`. */
  readonly restartStrategy?: string | RestartStrategy;
  /** The strategy's threshold, in place of its own. */
  readonly restartTolerance?: number;
  /** `implicit` takes each cycle's residual from the basis before it, which saves a product. */
  readonly restartResidual?: "explicit" | "implicit";

  /** The precision of the cycles, or of each in turn; by default that of x. */
  readonly cyclePrecision?: Precision | readonly Precision[];
  /** The precision of b − Ax, which may be finer than that of x. */
  readonly residualPrecision?: Precision;
  /** The precision that the preconditioner is stored and applied in; by default the cycle's. */
  readonly preconditionerPrecision?: Precision;

  /** `fgmres`: preconditions each vector by this many iterations of GMRES; 0 by default. */
  readonly innerIterations?: number;
  /** `fgmres`: an inner solve ends sooner if its residual has fallen by this factor. */
  readonly innerRtol?: number;
  /** `fgmres`: inner solves borrow the columns that the cycle has not reached yet. */
  readonly lendWorkspace?: boolean;
  /**
   * `simpler`: `walker-zhou`, the default, `residual`, the columns of a matrix, or a rule.
   * s-step methods: `scaled-newton`, the default, `newton`, `chebyshev`, `monomial`, and more.
   */
  readonly basis?: string | Basis | SearchBasis | MatrixInput;
  /** `deflated`: harmonic Ritz vectors that a restart keeps; a fifth of `restart` by default. */
  readonly keptVectors?: number;
  /** Block methods: a direction below this share of the largest is dependent; √u by default. */
  readonly deflationTolerance?: number;
}

/** Checks the value of an option, and turns it into what a solver reads. */
type Parser = (name: string, value: never) => unknown;

function count(least: number): Parser {
  return (name, value: number) => {
    checkCount(name, value, least);
    return value;
  };
}

function ofType(type: "function" | "boolean"): Parser {
  return (name, value: unknown) => {
    checkType(name, value, type);
    return value;
  };
}

function tolerance(name: string, value: number): number {
  checkTolerance(name, value);
  return value;
}

export function oneOf<Id extends string>(name: string, value: string, ...ids: Id[]): Id {
  return lookUp(
    name,
    value,
    ids.map((id) => ({ id })),
  ).id;
}

export function arithmeticOf(precision: Precision): Arithmetic {
  return settingOf({ precision, backend: "js" }).arithmetic;
}

function arithmetics(name: string, value: Precision | Precision[]): Arithmetic[] {
  if (Array.isArray(value) && value.length === 0) throw new InputError(`${name} is an empty list`);
  return [value].flat().map(arithmeticOf);
}

const OF_A_RUN: Readonly<Record<string, Parser>> = {
  rtol: tolerance,
  atol: tolerance,
  maxIterations: count(0),
  onIteration: ofType("function"),
};

const OF_THE_DRIVER: Readonly<Record<string, Parser>> = {
  ...OF_A_RUN,
  stop: (_, id: string) => lookUp("stopping rule", id, stoppingRules),
  normOfA: tolerance,
  normOfB: tolerance,
  maxCycles: count(0),
  patience: count(1),
  stagnationTolerance: tolerance,
  restart: count(1),
  restartStrategy: (_, choice: string | RestartStrategy) =>
    choose("restart strategy", choice, restartStrategies, "isDue"),
  restartTolerance: tolerance,
  cyclePrecision: arithmetics,
  residualPrecision: (_, precision: Precision) => arithmeticOf(precision),
  paigeMeasure: ofType("boolean"),
  trace: ofType("boolean"),
  seed: count(0),
};

/** A solver names those that it takes. */
const OF_SOME_SOLVERS: Readonly<Record<string, Parser>> = {
  skeleton: (name, choice: string | Skeleton) => choose(name, choice, methods.skeletons, "start"),
  muscle: (name, choice: string | Muscle) => choose(name, choice, methods.muscles, "factor"),
  step: count(1),
  adaptive: ofType("boolean"),
  conditionLimit: tolerance,
  ritzValues: count(1),
  powers: (name, id: string) => oneOf(name, id, "auto", "plain", "natural", "rcm", "k-way"),
  parts: count(1),
  ghostDepth: count(1),
  hessenberg: (name, id: string) => oneOf(name, id, "implicit", "explicit", "transposed"),
  truncation: count(1),
  sketch: (name, choice: string | SketchFamily) => choose(name, choice, sketches, "draw"),
  sketchSize: count(1),
  epsilon: tolerance,
  delta: tolerance,
  pipelineDepth: count(1),
  breakdownTolerance: tolerance,
  restartResidual: (name, id: string) => oneOf(name, id, "explicit", "implicit"),
  innerIterations: count(0),
  innerRtol: tolerance,
  lendWorkspace: ofType("boolean"),
  basis: (_, basis: string | SearchBasis | MatrixInput) => toBasis(basis),
  keptVectors: count(0),
  deflationTolerance: tolerance,
};

const PARSERS: Readonly<Record<string, Parser>> = { ...OF_THE_DRIVER, ...OF_SOME_SOLVERS };

const KEYS: readonly string[] = [
  ...COMMON_KEYS,
  ...["method", "preconditioner", "side", "preconditionerPrecision", "x0"],
  ...Object.keys(PARSERS),
];

function parse(options: object): SolverOptions {
  const given = Object.entries(options).filter(
    ([name, value]) => name in PARSERS && value !== undefined,
  );
  return Object.fromEntries(
    given.map(([name, value]) => [name, PARSERS[name](name, value as never)]),
  );
}

function checkTaken(solver: Solver, settings: SolverOptions): void {
  for (const [name, value] of Object.entries(settings)) {
    if (name in OF_THE_DRIVER || solver.takes?.includes(name)) continue;
    if (name === "step" && value === 1) continue;
    const takers = methods.solvers.filter(({ takes }) => takes?.includes(name)).map(({ id }) => id);
    const fault =
      name === "step"
        ? `makes one basis vector at a time, so step must be 1, got ${describe(value)}`
        : `does not take ${name}`;
    const advice = takers.length > 0 ? `; ${name} is for ${takers.join(", ")}` : "";
    throw new InputError(`${solver.id} ${fault}${advice}`);
  }
}

/** The solver that the options name, and its settings. */
export function solverOf(options: SolveOptions<Precision, unknown>): [Solver, SolverOptions] {
  checkKeys(options, KEYS);
  const solver = choose("solver", options.method ?? "auto", methods.solvers, "solve");
  const settings = parse(options);
  checkTaken(solver, settings);
  return [solver, settings];
}

export function runSettingsOf(options: RunOptions): SolverOptions {
  checkKeys(options, ["x0", ...Object.keys(OF_A_RUN)]);
  return parse(options);
}
