// Checks the options of `solve`, and turns them into the settings of a solver.
import { type Arithmetic, InputError, lookUp, type Muscle, type Skeleton } from "@orthoblock/core";
import {
  type RestartStrategy,
  restartStrategies,
  type SearchBasis,
  type Solver,
  type SolverOptions,
  stoppingRules,
} from "@orthoblock/krylov";
import { type SketchFamily, sketches } from "@orthoblock/sketches";
import { describe, type MatrixInput } from "../input/matrix.js";
import { checkCount, checkKeys, checkTolerance, checkType, choose } from "../input/options.js";
import { methods } from "../methods.js";
import type { Precision } from "../precisions.js";
import { COMMON_KEYS, settingOf } from "../setting.js";
import { toBasis } from "./basis.js";
import type { SolveOptions } from "./method-options.js";
import type { RunOptions } from "./option-groups.js";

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

const OF_ALL_SOLVERS: Readonly<Record<string, Parser>> = {
  ...OF_A_RUN,
  stop: (_, id: string) => lookUp("stopping rule", id, stoppingRules),
  normOfA: tolerance,
  normOfB: tolerance,
  patience: count(1),
  residualPrecision: (_, precision: Precision) => arithmeticOf(precision),
  seed: count(0),
};

/** A short recurrence has no use for these. */
const OF_RESTARTS: Readonly<Record<string, Parser>> = {
  maxCycles: count(0),
  stagnationTolerance: tolerance,
  restart: count(1),
  restartStrategy: (_, choice: string | RestartStrategy) =>
    choose("restart strategy", choice, restartStrategies, "isDue"),
  restartTolerance: tolerance,
  cyclePrecision: arithmetics,
  paigeMeasure: ofType("boolean"),
  trace: ofType("boolean"),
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
  polynomial: (_, choice: unknown) => choice,
  searchBasis: (_, basis: string | SearchBasis | MatrixInput) => toBasis(basis),
  basis: (_, basis: string | SearchBasis | MatrixInput) => toBasis(basis),
  keptVectors: count(0),
  deflationTolerance: tolerance,
};

const PARSERS: Readonly<Record<string, Parser>> = {
  ...OF_ALL_SOLVERS,
  ...OF_RESTARTS,
  ...OF_SOME_SOLVERS,
};

const KEYS: readonly string[] = [
  ...COMMON_KEYS,
  ...["method", "preconditioner", "preconditionerMatrix", "side", "preconditionerPrecision", "x0"],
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

function takes(solver: Solver, name: string): boolean {
  if (name in OF_RESTARTS && solver.restarts !== false) return true;
  return name in OF_ALL_SOLVERS || (solver.takes?.includes(name) ?? false);
}

function checkTaken(solver: Solver, settings: SolverOptions): void {
  const newer = ["polynomial", "searchBasis"].find((name) => name in settings);
  if (newer && "basis" in settings) {
    throw new InputError(`basis is the older name of ${newer}; give only ${newer}`);
  }
  for (const [name, value] of Object.entries(settings)) {
    if (takes(solver, name)) continue;
    if (name === "step" && value === 1) continue;
    const takers = methods.solvers.filter((other) => takes(other, name)).map(({ id }) => id);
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
