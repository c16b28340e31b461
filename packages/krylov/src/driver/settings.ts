import type { Arithmetic, Muscle, Skeleton, Space } from "@orthoblock/core";
import { cgs } from "@orthoblock/muscles";
import { bcgsIro1s } from "@orthoblock/skeletons";
import type { Iteration } from "../judge/log.js";
import { SKETCH_OPTIONS, type SketchSettings } from "../randomized/sketching.js";
import type { CycleRecord } from "./outcome.js";
import { byCount, type RestartStrategy } from "./restart-strategies.js";
import { byResidual, type StoppingRule } from "./stopping-rules.js";
import type { Workspace } from "./workspace.js";

/** What the driver and the Arnoldi cycle read. Counts are for each right-hand side. */
export interface SolverSettings extends SketchSettings {
  readonly skeleton: Skeleton;
  readonly muscle: Muscle;

  readonly stop: StoppingRule;
  readonly rtol: number;
  readonly atol: number;
  /** α and β of the backward error ‖b − Ax‖/(α‖x‖ + β); by default ‖A‖_F and ‖b‖. */
  readonly normOfA?: number;
  readonly normOfB?: number;
  readonly maxIterations: number;
  readonly maxCycles: number;
  /** Cycles in a row without a new least residual that count as stagnation. */
  readonly patience: number;
  /** So does one cycle that changes the residual by less than this share; by default 8u. */
  readonly stagnationTolerance?: number;
  /** Asked after each cycle, with the true relative residual before it. True counts as stagnation. */
  readonly givesUp?: (cycle: CycleRecord, residualBefore: number) => boolean;

  /** The most iterations in a cycle. */
  readonly restart: number;
  readonly restartStrategy: RestartStrategy;
  /** The strategy's threshold, in place of its own. */
  readonly restartTolerance?: number;
  /** Whether a cycle starts from b − Ax, or from the residual that the basis before it implies. */
  readonly restartResidual: "explicit" | "implicit";

  /** The precision of each cycle; the last serves all later ones. By default that of x. */
  readonly cyclePrecision?: readonly Arithmetic[];
  /** The precision of b − Ax, if it is finer than that of x. */
  readonly residualPrecision?: Arithmetic;

  /** Columns of H that wait for their rotations. */
  readonly pipelineDepth: number;
  /** A cycle ends where orthogonalization leaves less than this share of a vector; by default 32u. */
  readonly breakdownTolerance?: number;

  /** Whether to record Paige's measure of each cycle's basis, at one more reduction a cycle. */
  readonly paigeMeasure?: boolean;
  /** Whether to measure every iterate, at one more product and reduction an iteration. */
  readonly trace?: boolean;
  readonly onIteration?: (state: Iteration) => void;
  /** Keeps the solver's vectors for the next solve. Its owner releases it. */
  readonly workspace?: Workspace;
}

/** Any of the settings, and of a solver's `Own`. */
export type SolverOptions<Own = unknown> = Partial<SolverSettings> & Partial<Own>;

/** The settings that only solvers on an Arnoldi process take. */
export const ARNOLDI_OPTIONS: readonly string[] = [
  "skeleton",
  "muscle",
  ...SKETCH_OPTIONS,
  "pipelineDepth",
  "breakdownTolerance",
];

/** The power of ten that leaves half of the digits, and 1e-8 from float64 on. */
export function defaultRtol({ unitRoundoff }: Arithmetic): number {
  return 1 / 10 ** Math.min(8, Math.round(-Math.log10(unitRoundoff) / 2));
}

const DEFAULTS: Omit<SolverSettings, "rtol"> = {
  skeleton: bcgsIro1s,
  muscle: cgs,
  stop: byResidual,
  atol: 0,
  maxIterations: 10_000,
  maxCycles: Number.POSITIVE_INFINITY,
  patience: 3,
  restart: 30,
  restartStrategy: byCount,
  restartResidual: "explicit",
  pipelineDepth: 1,
};

/** The options that are given, over a solver's defaults, over those of all solvers. */
export function settingsOf<Own>(
  { arithmetic }: Space,
  options: SolverOptions<Own>,
  defaults?: SolverOptions<Own>,
): SolverSettings & Partial<Own> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return {
    ...DEFAULTS,
    rtol: defaultRtol(arithmetic),
    ...defaults,
    ...Object.fromEntries(given),
  } as SolverSettings & Partial<Own>;
}
