import type { Steps } from "../driver/steps.js";
import type { Log } from "./log.js";

/** Why a solve ended. */
export type Reason =
  "converged" | "iteration-limit" | "stagnation" | "breakdown" | "non-finite" | "stopped";

/** Why a method for Hermitian matrices may end besides. No other method gives these reasons. */
export type Indefinite = "indefinite-matrix" | "indefinite-preconditioner";

/** A residual must fall by this many roundoffs to count as smaller. */
export const LEAST_GAIN: number = 8;
/** After an estimate has promised too much, later ones must be lower by this factor. */
const TIGHTENING: number = 0.25;

/** What is true of an iterate, because it was computed from the iterate and not from a recurrence. */
export interface Measurement {
  /** What the solve drives down, relative to the data; NaN if the iterate is not finite. */
  readonly residual: number;
  /** The iterate has converged if its residual is no larger. */
  readonly tolerance: number;
}

/** The iterates that are judged, one for each right-hand side. Those not yet converged are open. */
export interface Candidates<M extends Measurement> {
  /** Measures the latest iterate of each open right-hand side. */
  measure(): Steps<M[]>;
  /** Makes the latest iterate of the k-th open right-hand side the one to return. */
  keep(k: number): void;
  /** Learns which of the open right-hand sides stay open. A single one has no need of it. */
  narrow?(stays: readonly boolean[]): void;
}

/** How one right-hand side stands. */
export interface Standing<M extends Measurement> {
  readonly initial: M;
  /** Of the iterate that is kept. */
  best: M;
  latest: M;
  /** Measurements since `best` was replaced. Rounding may move the residual in each of them. */
  age: number;
  converged: boolean;
}

export interface Terms {
  /** For all right-hand sides together. */
  readonly maxIterations: number;
  /** That of the iterates. */
  readonly unitRoundoff: number;
}

/**
 * The judge of convergence for every iterative method. Estimates only say when a measurement is worth
 * its product. Measurements alone end a solve, and decide which iterate it returns.
 */
export class Judge<M extends Measurement> {
  readonly all: readonly Standing<M>[];
  /** Those that have not converged. */
  open: readonly Standing<M>[];
  iterations: number = 0;
  private aim: number = 1;

  /** @param initial - Of the initial guesses, which the candidates have kept already. */
  constructor(
    private readonly candidates: Candidates<M>,
    initial: readonly M[],
    private readonly log: Log,
    readonly terms: Terms,
  ) {
    this.all = this.open = initial.map((first) => ({
      initial: first,
      best: first,
      latest: first,
      age: 0,
      converged: first.residual <= first.tolerance,
    }));
    for (const { residual } of initial) log.begin(residual);
    this.retireConverged();
  }

  get iterationsLeft(): number {
    return this.terms.maxIterations - this.iterations;
  }

  /** Whether the caller has asked to stop. */
  get stopped(): boolean {
    return this.log.stopped;
  }

  /** Counts an iteration, and tells the caller its estimate of the residual. */
  note(estimate: number): void {
    this.iterations++;
    this.log.add(estimate);
  }

  /** Whether an estimate is low enough to expect that a measurement meets the tolerance. */
  isPromising(estimate: number, tolerance: number): boolean {
    return estimate <= this.aim * tolerance;
  }

  /** Asks more of later estimates, in case the last one promised too much. */
  aimLower(): void {
    this.aim *= TIGHTENING;
  }

  /** Measures the latest iterates, and keeps those that are better. */
  *verify(): Steps<M[]> {
    const measurements = yield* this.candidates.measure();
    for (const [k, standing] of this.open.entries()) {
      const { residual, tolerance } = measurements[k];
      standing.latest = measurements[k];
      // A tolerance that grows with ‖x‖ is met by any huge x, so it must beat the guess too.
      standing.converged = residual <= Math.min(tolerance, standing.initial.residual);
      const progress = 1 - ++standing.age * LEAST_GAIN * this.terms.unitRoundoff;
      if (standing.converged || residual < standing.best.residual * progress) {
        standing.best = standing.latest;
        standing.age = 0;
        this.candidates.keep(k);
      }
    }
    this.retireConverged();
    return measurements;
  }

  /**
   * Why the solve must end now, if it must.
   *
   * @param failure - Why the method cannot go on, if it cannot.
   */
  ending<Failure extends Reason | Indefinite = never>(
    failure?: Failure,
  ): Reason | Failure | undefined {
    if (this.open.length === 0) return "converged";
    const finite = this.open.every(({ latest }) => Number.isFinite(latest.residual));
    if (!finite || failure === "non-finite") return "non-finite";
    if (this.stopped) return "stopped";
    return this.iterationsLeft <= 0 ? "iteration-limit" : failure;
  }

  private retireConverged(): void {
    this.candidates.narrow?.(this.open.map(({ converged }) => !converged));
    this.open = this.open.filter(({ converged }) => !converged);
  }
}
