import type { Space } from "@orthoblock/core";

/** What a callback learns after each iteration. */
export interface Iteration {
  /** From 1, across restarts and right-hand sides. */
  readonly iteration: number;
  /** The recurrence's estimate of ‖b − Ax‖/‖b‖; for a block, the largest. */
  readonly relativeResidual: number;
  /** Ends the solve after this iteration, keeping its progress. */
  stop(): void;
}

/** The residual history of a solve, and its line to the caller. */
export class Log {
  readonly history: number[] = [0];
  /** Whether the caller has asked to stop. */
  stopped: boolean = false;

  constructor(
    private readonly space: Space,
    private readonly onIteration?: (state: Iteration) => void,
  ) {}

  /** Notes an initial residual. Of several right-hand sides the history starts with the worst. */
  begin(relativeResidual: number): void {
    this.history[0] = Math.max(this.history[0], relativeResidual);
  }

  add(relativeResidual: number): void {
    const iteration = this.history.push(relativeResidual) - 1;
    if (!this.onIteration) return;
    this.space.flush();
    const stop = (): void => {
      this.stopped = true;
    };
    this.onIteration({ iteration, relativeResidual, stop });
  }
}
