import { perform, type Steps } from "../driver/steps.js";
import { attemptIsOver, converge, type Ending, type Fault } from "../judge/converge.js";
import { Judge } from "../judge/judge.js";
import { type Iteration, Log } from "../judge/log.js";
import { addMultiple, Bidiagonalization } from "./bidiagonalization.js";
import { type Fit, Iterate } from "./iterate.js";
import { type Adjoinable, allocateVectors, type LeastSquaresProblem } from "./problem.js";
import type { LeastSquaresRecurrence } from "./recurrences.js";

export interface LeastSquaresSettings {
  readonly recurrence: LeastSquaresRecurrence;
  readonly rtol: number;
  readonly maxIterations: number;
  /** The N for which A·N is well conditioned, from this iteration on. A change starts afresh. */
  preconditionerAt(iteration: number): Adjoinable | undefined;
  onIteration?(state: Iteration): void;
}

export interface LeastSquaresOutcome extends Ending, Fit {
  readonly iterations: number;
  readonly history: number[];
}

/** Fresh starts without progress that count as stagnation. */
const PATIENCE: number = 2;
/** A measurement costs an iteration, so the estimate should be clear of the tolerance first. */
const MARGIN: number = 0.8;

/** Runs LSQR or LSMR from x = 0. Only the true residual of the normal equations ends it. */
export function solveLeastSquares(
  problem: LeastSquaresProblem,
  { recurrence, rtol, maxIterations, preconditionerAt, onIteration }: LeastSquaresSettings,
): LeastSquaresOutcome {
  const { domain } = problem;
  const vectors = allocateVectors(problem);
  const iterate = new Iterate(problem, rtol, vectors);
  const log = new Log(domain, onIteration);
  const terms = { maxIterations, unitRoundoff: domain.arithmetic.unitRoundoff };
  const judge = new Judge(iterate, perform(iterate.measure()), log, terms);
  const [standing] = judge.all;
  const { x, correction: y, image } = vectors;

  function* attempt(): Steps<Fault | undefined> {
    const N = preconditionerAt(judge.iterations);
    const process = new Bidiagonalization(problem, N, vectors, iterate.norm);
    domain.clear(y);
    const applyCorrection = (): void => {
      N?.apply(y, image);
      addMultiple(domain, x, N ? image : y, 1);
      domain.clear(y);
      if (!N) iterate.sizeOfA = process.size;
    };
    const step = recurrence(domain, process, vectors);
    const start = standing.latest.residual;
    for (let [measured, unit] = [start, start]; process.alpha > 0; ) {
      process.advance();
      if (!Number.isFinite(process.alpha + process.beta)) break;
      const share = step();
      judge.note(unit * share);
      const mustEnd = judge.ending() || preconditionerAt(judge.iterations) !== N;
      if (!(mustEnd || attemptIsOver(judge, unit * share, { start, tolerance: MARGIN * rtol })))
        continue;
      applyCorrection();
      if (mustEnd) return undefined;
      // The recurrence sees the residual in other units. While the true one follows it down, the
      // Krylov space is worth keeping.
      const [{ residual }] = yield* judge.verify();
      if (standing.converged || !(residual < MARGIN * measured && share > 0)) return undefined;
      [measured, unit] = [residual, residual / share];
    }
    applyCorrection();
    return { reason: Number.isFinite(process.alpha + process.beta) ? "breakdown" : "non-finite" };
  }

  const ending = perform(converge(judge, attempt, PATIENCE));
  return { ...ending, ...standing.best, iterations: judge.iterations, history: log.history };
}
