import { type Method, papers } from "@orthoblock/core";
import type { Approximation } from "./approximation.js";
import { largest } from "./columns.js";
import type { CycleRecord } from "./outcome.js";

/** How far the running cycle has come. */
interface CycleState {
  readonly iterations: number;
  readonly approximation: Approximation;
  readonly earlier: readonly CycleRecord[];
}

/** Ends a cycle before its basis is full. */
export interface RestartStrategy extends Method {
  isDue(state: CycleState, tolerance?: number): boolean;
}

export const byCount: RestartStrategy = {
  id: "count",
  facts: { summary: "When the basis is full", paper: papers.mixedGmres },
  isDue: () => false,
};

const byDrop: RestartStrategy = {
  id: "drop",
  facts: { summary: "When the estimate has fallen by 1e-10", paper: papers.mixedGmres },
  isDue: ({ approximation }, tolerance = 1e-10) => largest(approximation.reductions) <= tolerance,
};

export const byFirstDrop: RestartStrategy = {
  id: "first-drop",
  facts: {
    summary: "First when the estimate has fallen by 1e-6, then after as many iterations",
    paper: papers.mixedGmres,
  },
  isDue(state, tolerance = 1e-6): boolean {
    // A cycle that something else cut short says nothing about the right length.
    const first = state.earlier.find(({ end }) => end === "restart" || end === "full");
    return first ? state.iterations >= first.iterations : byDrop.isDue(state, tolerance);
  },
};

/** The paper leaves the threshold open. The default suits a condition number up to about 1e10. */
export const byInnerBackwardError: RestartStrategy = {
  id: "inner-backward-error",
  facts: {
    summary: "When the correction has a backward error of 1e-12",
    paper: papers.backwardError,
  },
  isDue: ({ approximation }, tolerance = 1e-12) =>
    (approximation.backwardError?.() ?? largest(approximation.reductions)) <= tolerance,
};

export const restartStrategies: readonly RestartStrategy[] = [
  byCount,
  byDrop,
  byFirstDrop,
  byInnerBackwardError,
];
