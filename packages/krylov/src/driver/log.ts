import type { Space } from "@orthoblock/core";
import type { Iteration } from "./settings.js";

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
