import type { Steps } from "../driver/steps.js";
import type { Indefinite, Judge, Measurement, Reason } from "./judge.js";

/** An attempt has made progress if it leaves at most this share of the least true residual. */
const PROGRESS: number = 0.5;

/** Why a recurrence could not go on. */
export interface Fault<Own extends Indefinite = never> {
  readonly reason: "breakdown" | "non-finite" | Own;
  /** What is wrong with the problem, if that is known. No further attempt is made then. */
  readonly cause?: string;
}

export interface Ending<Own extends Indefinite = never> {
  readonly reason: Reason | Own;
  readonly cause?: string;
}

/**
 * Takes a method with a short recurrence to an honest end, for one right-hand side. The recurrence
 * drifts from the true residual, so where its estimate proves wrong it starts again from that.
 *
 * @param attempt - Runs the recurrence from the residual that was last measured, and leaves its result
 *   in the latest iterate. It calls `judge.note` for each iteration, and returns at a fault or once
 *   `attemptIsOver`.
 * @param patience - Attempts in a row without progress that count as stagnation.
 */
export function* converge<M extends Measurement, Own extends Indefinite = never>(
  judge: Judge<M>,
  attempt: () => Steps<Fault<Own> | undefined>,
  patience: number,
): Steps<Ending<Own>> {
  const [standing] = judge.all;
  let failure: Ending<Own> | undefined;
  for (let stalls = 0; ; ) {
    const reason = judge.ending(failure?.reason);
    if (reason) return reason === failure?.reason ? failure : { reason };
    const [before, iterations] = [standing.best.residual, judge.iterations];
    const fault = yield* attempt();
    if (!standing.converged) yield* judge.verify();
    if (!fault) judge.aimLower();
    stalls = standing.best.residual <= PROGRESS * before ? 0 : stalls + 1;
    // From a new residual the same breakdown need not happen again.
    const curable = fault?.reason === "breakdown" && !fault.cause && judge.iterations > iterations;
    if (stalls >= patience || (fault && !curable)) failure = fault ?? { reason: "stagnation" };
  }
}

/**
 * Whether an attempt should end at this estimate: it meets the tolerance, the solve is at a limit, or
 * it has fallen so far that rounding must have left the true residual behind.
 *
 * @param start - The true residual that the attempt began with.
 */
export function attemptIsOver<M extends Measurement>(
  judge: Judge<M>,
  estimate: number,
  { start, tolerance }: { readonly start: number; readonly tolerance: number },
): boolean {
  const spent = estimate <= judge.terms.unitRoundoff * start;
  return spent || judge.isPromising(estimate, tolerance) || judge.ending() !== undefined;
}
