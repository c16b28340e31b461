import type { Indefinite, Reason } from "../judge/judge.js";
import { largest } from "./columns.js";

/** Why the driver ends a cycle: the estimate met the tolerance, a restart is due, or the caller said so. */
export type Verdict = "tolerance" | "restart" | "stopped";

/** How good an iterate is, from its true residual. */
export interface Accuracy {
  /** ‖b − Ax‖/‖b‖ */
  readonly relativeResidual: number;
  /** ‖b − Ax‖/(α‖x‖ + β) */
  readonly backwardError: number;
}

/** The accuracy that x would have if its cycle ended at this iteration. */
export interface TracePoint extends Accuracy {
  /** ‖I − VᴴV‖_F of the cycle's basis so far, from the cycles that keep one. */
  readonly lossOfOrthogonality?: number;
}

/** @internal */
export interface ColumnOutcome<Own extends Indefinite = never> extends Accuracy {
  readonly reason: Reason | Own;
}

/** One cycle. It has no accuracy if the next one started from the implicit residual. */
export interface CycleRecord extends Partial<Accuracy> {
  readonly iterations: number;
  /** A `breakdown` may be a lucky one, where the basis holds the solution. */
  readonly end: "full" | Verdict | "breakdown" | "non-finite";
  /** The relative residual by the recurrence. */
  readonly estimate: number;
  readonly paigeMeasure?: number;
  /** One for each iteration, if the option `trace` is set. */
  readonly trace?: readonly TracePoint[];
  /** The widths of the blocks of an s-step cycle. */
  readonly steps?: readonly number[];
}

/** The reason and the accuracy are those of the worst right-hand side, for the x that is returned. */
export interface Outcome<Own extends Indefinite = never> extends ColumnOutcome<Own> {
  /** The solver that ran, or the solvers in turn. */
  readonly method: string;
  /** New basis vectors, never cycles. */
  readonly iterations: number;
  /** Entry k is the relative residual after k iterations: true for k = 0, estimated after that. */
  readonly history: number[];
  readonly cycles: CycleRecord[];
  /** One for each right-hand side. */
  readonly columns: ColumnOutcome<Own>[];
  /** The precision of the cycles, if they could not reach the accuracy that x can hold. */
  readonly limitedBy?: string;
  /** What made the solve fall short, if that is known. */
  readonly cause?: string;
}

export function worstAccuracy(all: readonly Accuracy[]): Accuracy {
  return {
    relativeResidual: largest(all.map((one) => one.relativeResidual)),
    backwardError: largest(all.map((one) => one.backwardError)),
  };
}

/** What one run of the driver made of its right-hand sides. */
export type Run<Own extends Indefinite = never> = Pick<
  Outcome<Own>,
  "cycles" | "columns" | "limitedBy" | "cause"
>;

export function outcomeOf<Own extends Indefinite = never>(
  method: string,
  history: number[],
  runs: readonly Run<Own>[],
): Outcome<Own> {
  const columns = runs.flatMap((run) => run.columns);
  const limitedBy = runs.find((run) => run.limitedBy)?.limitedBy;
  const cause = runs.find((run) => run.cause)?.cause;
  return {
    reason: columns.find(({ reason }) => reason !== "converged")?.reason ?? "converged",
    ...worstAccuracy(columns),
    method,
    iterations: history.length - 1,
    history,
    cycles: runs.flatMap((run) => run.cycles),
    columns,
    ...(limitedBy && { limitedBy }),
    ...(cause && { cause }),
  };
}
