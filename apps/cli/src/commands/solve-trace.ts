import { type ConvergencePoint, convergenceSpec } from "@orthoblock/stability";
import { type Iteration, type SolveOptions, solve } from "orthoblock";
import type { Plot } from "../plots/plot.js";
import { showProgress, showStep } from "../progress.js";
import type { System } from "./solve-input.js";

/** Solves once more, measuring every iterate. A run of its own keeps that out of times and counts. */
export function traceSolve(
  { A, b, x0 }: System,
  options: SolveOptions,
  method: string,
): ConvergencePoint[] {
  const onIteration = ({ iteration }: Iteration): void =>
    showProgress(() => `measuring ${method}: iteration ${iteration}`);
  showStep(`measuring ${method}`);
  const { history, cycles, converged, reason } = solve(A, b, {
    ...options,
    x0,
    trace: true,
    onIteration,
  });
  const measured = [{ relativeResidual: history[0] }, ...cycles.flatMap(({ trace = [] }) => trace)];
  const last = history.length - 1;
  return history.map((estimate, iteration) => ({
    method,
    iteration,
    estimate,
    ...measured[iteration],
    ...(!converged && iteration === last && { failure: reason }),
  }));
}

export function convergencePlot(
  file: string,
  { A }: System,
  points: readonly ConvergencePoint[],
): Plot {
  return {
    title: file,
    spec: () => convergenceSpec(points, { title: file, subtitle: `${A.rows} unknowns` }),
    rows: points,
    results: { points },
  };
}
