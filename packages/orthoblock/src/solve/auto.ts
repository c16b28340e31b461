import { type Arithmetic, float64, type Space } from "@orthoblock/core";
import {
  type CycleRecord,
  continued,
  copyIn,
  gmres,
  type LinearSystem,
  type Outcome,
  type Solver,
  type SolverOptions,
  type SStepOptions,
  type Steps,
  sStep,
} from "@orthoblock/krylov";
import { float32 } from "@orthoblock/precision";
import { bcgsPip } from "@orthoblock/skeletons";

/** A solver, with the settings in which it differs from the caller's. */
interface Stage {
  readonly name: string;
  readonly solver: Solver<SStepOptions>;
  readonly settings?: SolverOptions<SStepOptions>;
}

/** Below this many rows the basis stays in cache, and blocks save too little. */
const LEAST_ROWS: number = 20_000;
/** With any other option the caller has shaped the solve, and gets plain `gmres`. */
const NEUTRAL_OPTIONS: readonly string[] = [
  ...["rtol", "atol", "maxIterations", "maxCycles", "restart", "cyclePrecision", "seed"],
  ...["normOfA", "normOfB", "onIteration", "onReduction", "trace", "workspace"],
];
/** The steps that one pass bears, in float64 and in float32. */
const LONG_STEP: number = 10;
const SHORT_STEP: number = 5;
/** Shorter blocks, on average, cost more than single vectors. */
const LEAST_STEP: number = 2.5;
/** The share of its promised digits that a cycle must deliver. */
const KEPT_PROMISE: number = 0.95;
/** One pass loses u/ρ² of orthogonality in a cycle that reduces the residual by ρ. So ρ ≥ this·√u. */
const ONE_PASS_MARGIN: number = 10;

/** Whether the blocks broke down or became short, or the true residual belies the estimate. */
function hasFailed(cycle: CycleRecord, before: number): boolean {
  const { end, iterations, steps = [], estimate, relativeResidual = Number.NaN } = cycle;
  const sound = end === "tolerance" || (end === "full" && iterations >= LEAST_STEP * steps.length);
  return !(sound && relativeResidual / before <= (estimate / before) ** KEPT_PROMISE);
}

function suitsBlocks(space: Space, system: LinearSystem, options: SolverOptions): boolean {
  const { A, entries, left, b } = system;
  const { restart = LONG_STEP, cyclePrecision = [] } = options;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const neutral = given.every(([name]) => NEUTRAL_OPTIONS.includes(name));
  // A block may make a few products too many, and only sparse ones are known to be cheap.
  const sparse = entries !== undefined || copyIn(A, space.arithmetic).powers !== undefined;
  // With a left preconditioner a cycle promises nothing about the true residual.
  const checkable = !left && b.cols === 1 && cyclePrecision.length <= 1;
  return neutral && sparse && checkable && restart >= LONG_STEP && space.backend !== "js";
}

/** Float32 pays where passes over the matrix and the basis are all the cost, and A is in its range. */
function suitsFloat32(space: Space, { right, normOfA = 0 }: LinearSystem): boolean {
  const inRange = normOfA > 1e-15 && normOfA < 1e30;
  return space.arithmetic.unitRoundoff === float64.unitRoundoff && !right && inRange;
}

function onePassIn(precision: Arithmetic): Stage {
  const settings = {
    skeleton: bcgsPip,
    step: precision.unitRoundoff > float64.unitRoundoff ? SHORT_STEP : LONG_STEP,
    cyclePrecision: [precision],
    givesUp: hasFailed,
  };
  return { name: `one-pass s-step in ${precision.id}`, solver: sStep, settings };
}

/** From the cheapest to the safest, after a first cycle that has reduced the residual by `gain`. */
function blockStages(
  space: Space,
  system: LinearSystem,
  { cyclePrecision }: SolverOptions,
  gain: number,
): Stage[] {
  const coarser = !cyclePrecision && suitsFloat32(space, system) ? [float32] : [];
  return [...coarser, cyclePrecision?.[0] ?? space.arithmetic]
    .filter(({ unitRoundoff }) => gain >= ONE_PASS_MARGIN * Math.sqrt(unitRoundoff))
    .map(onePassIn)
    .concat({ name: sStep.id, solver: sStep, settings: { givesUp: hasFailed } });
}

function isFinal({ reason, cycles }: Outcome): boolean {
  return ["converged", "stopped", "iteration-limit"].includes(reason) || cycles.length === 0;
}

/** `auto`, for systems that count as large from `leastRows` on. */
export function autoFrom(leastRows: number): Solver {
  function* solve(space: Space, system: LinearSystem, options: SolverOptions = {}): Steps<Outcome> {
    if (space.rows < leastRows || !suitsBlocks(space, system, options)) {
      return yield* gmres.solve(space, system, options);
    }
    let outcome = yield* sStep.solve(space, system, { ...options, givesUp: () => true });
    if (isFinal(outcome)) return outcome;
    const [before] = outcome.history;
    const stages = hasFailed(outcome.cycles[0], before)
      ? []
      : blockStages(space, system, options, outcome.relativeResidual / before);
    for (const { name, solver, settings } of stages.concat({ name: gmres.id, solver: gmres })) {
      const method = `${outcome.method}, then ${name}`;
      outcome = yield* continued(outcome, solver, space, system, { ...options, ...settings });
      outcome = { ...outcome, method };
      if (isFinal(outcome)) break;
    }
    return outcome;
  }
  const summary = "gmres; on large sparse systems s-step, as cheaply as the true residual allows";
  return { id: "auto", facts: { summary }, takes: gmres.takes, solve };
}

/**
 * The default. On a large sparse system one cycle of `s-step` shows how fast the residual falls. Cheaper
 * cycles follow, with one pass of orthogonalization and in float32, and each kind gives way to a safer
 * one when it fails. `gmres` has the last word unless the solve has converged.
 */
export const auto: Solver = autoFrom(LEAST_ROWS);
