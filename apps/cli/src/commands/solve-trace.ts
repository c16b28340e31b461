import { type ConvergencePoint, convergencePoints, convergenceSpec } from "@orthoblock/stability";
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
  return convergencePoints(method, solve(A, b, { ...options, x0, trace: true, onIteration }));
}

export function convergencePlot(
  file: string,
  { A }: System,
  points: readonly ConvergencePoint[],
): Plot {
  return {
    title: file,
    spec: () => convergenceSpec(points, { title: file, subtitle: `${A.cols} unknowns` }),
    rows: points,
    results: { points },
  };
}
