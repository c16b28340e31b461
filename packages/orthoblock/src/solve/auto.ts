import { float64, type Space } from "@orthoblock/core";
import {
  type CycleRecord,
  continued,
  copyIn,
  gmres,
  type LinearSystem,
  mixed,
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
const LEAST_RESTART: number = 10;
/** With any other option the caller has shaped the solve, and gets plain `gmres`. */
const NEUTRAL_OPTIONS: readonly string[] = [
  ...["rtol", "atol", "maxIterations", "maxCycles", "restart", "seed", "cyclePrecision"],
  ...["normOfA", "normOfB", "onIteration", "onReduction", "trace", "workspace"],
];
/** Shorter blocks, on average, cost more than single vectors. */
const LEAST_STEP: number = 2.5;
/** The share of its promised digits that a cycle must deliver. */
const KEPT_PROMISE: number = 0.95;
/** Blocks are cut at this power of u, so AV = VH keeps two thirds of its digits, and one pass a third. */
const CONDITION_EXPONENT: number = -1 / 3;
/** One pass loses u/ρ² of orthogonality in a cycle that reduces the residual by ρ. */
const LEAST_ONE_PASS_REDUCTION: number = 1e-6;

/** Whether the blocks broke down or became short, or the true residual belies the estimate. */
function hasFailed(cycle: CycleRecord, before: number): boolean {
  const { end, iterations, steps = [], estimate, relativeResidual = Number.NaN } = cycle;
  const sound = end === "tolerance" || (end === "full" && iterations >= LEAST_STEP * steps.length);
  return !(sound && relativeResidual / before <= (estimate / before) ** KEPT_PROMISE);
}

const ONE_PASS: Stage = {
  name: "one-pass s-step",
  solver: sStep,
  settings: { skeleton: bcgsPip, step: 15, givesUp: hasFailed },
};
const TWO_PASSES: Stage = { name: sStep.id, solver: sStep, settings: { givesUp: hasFailed } };
const STANDARD: Stage = { name: gmres.id, solver: gmres };

function suitsBlocks(space: Space, system: LinearSystem, options: SolverOptions): boolean {
  const { A, entries, left, b } = system;
  const { restart = LEAST_RESTART } = options;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const neutral = given.every(([name]) => NEUTRAL_OPTIONS.includes(name));
  // A block may make a few products too many, and only sparse ones are known to be cheap.
  const sparse = entries !== undefined || copyIn(A, space.arithmetic).powers !== undefined;
  // With a left preconditioner a cycle promises nothing about the true residual.
  const checkable = !left && b.cols === 1;
  // With fewer digits every block would be cut to a vector or two.
  const precise = [space.arithmetic, ...(options.cyclePrecision ?? [])].every(
    ({ unitRoundoff }) => unitRoundoff <= float32.unitRoundoff,
  );
  return neutral && sparse && checkable && precise && restart >= LEAST_RESTART;
}

/** What follows the first cycle, from the cheapest to the safest. */
function stagesAfter(
  { cycles, history, relativeResidual }: Outcome,
  { arithmetic }: Space,
): Stage[] {
  const [{ steps = [] }] = cycles;
  if (hasFailed(cycles[0], history[0])) return [STANDARD];
  const uncut = steps.slice(0, -1).every((width) => width === sStep.defaults?.step);
  const slow = relativeResidual >= LEAST_ONE_PASS_REDUCTION * history[0];
  // In float32 one pass breaks down even on Laplacians.
  const fine = arithmetic.unitRoundoff <= float64.unitRoundoff;
  return uncut && slow && fine ? [ONE_PASS, TWO_PASSES, STANDARD] : [TWO_PASSES, STANDARD];
}

function isFinal({ reason, cycles }: Outcome): boolean {
  return ["converged", "stopped", "iteration-limit"].includes(reason) || cycles.length === 0;
}

/** Cycles in the precision that the caller asked for, and in that of x once it is what holds them back. */
function* whileCoarseCyclesServe(
  space: Space,
  system: LinearSystem,
  options: SolverOptions,
  inBlocks: boolean,
): Steps<Outcome> {
  const blocks =
    inBlocks && (yield* sStep.solve(space, system, { ...options, givesUp: hasFailed }));
  if (blocks && isFinal(blocks)) return blocks;
  const solver = system.b.cols === 1 ? mixed : gmres;
  const coarse = yield* blocks
    ? continued(blocks, solver, space, system, options)
    : solver.solve(space, system, options);
  if (!coarse.limitedBy) return coarse;
  return yield* continued(coarse, gmres, space, system, {
    ...options,
    cyclePrecision: [space.arithmetic],
  });
}

/** `auto`, for systems that count as large from `leastRows` on. */
export function autoFrom(leastRows: number): Solver {
  function* solve(space: Space, system: LinearSystem, options: SolverOptions = {}): Steps<Outcome> {
    const inBlocks = space.rows >= leastRows && suitsBlocks(space, system, options);
    if (options.cyclePrecision)
      return yield* whileCoarseCyclesServe(space, system, options, inBlocks);
    if (!inBlocks) return yield* gmres.solve(space, system, options);
    const conditionLimit = space.arithmetic.unitRoundoff ** CONDITION_EXPONENT;
    let outcome = yield* sStep.solve(space, system, {
      ...options,
      conditionLimit,
      givesUp: () => true,
    });
    if (isFinal(outcome)) return outcome;
    for (const { name, solver, settings } of stagesAfter(outcome, space)) {
      const method = `${outcome.method}, then ${name}`;
      outcome = yield* continued(outcome, solver, space, system, {
        ...options,
        conditionLimit,
        ...settings,
      });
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
 * cycles follow, with long steps and one pass of orthogonalization, and each kind gives way to a safer
 * one when it fails. `gmres` has the last word unless the solve has converged.
 */
export const auto: Solver = autoFrom(LEAST_ROWS);
