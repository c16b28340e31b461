// What each setting may be. The methods come from the packages' catalogues.
import type { Method } from "@orthoblock/core";
import type { Measure } from "@orthoblock/stability";
import { methods, type Precision } from "orthoblock";
import { NONE, type Settings } from "./settings.js";

export interface Choice<Id extends string = string> {
  readonly id: Id;
  readonly label?: string;
}

export const SKELETONS: readonly Method[] = [
  { id: NONE, facts: { summary: "The muscle alone, on the whole matrix" } },
  ...methods.skeletons,
];

export const MUSCLES: readonly Method[] = methods.muscles;

/** Those that run on any pair. `auto` would hide which solver ran. */
export const SOLVERS: readonly Method[] = methods.solvers.filter(
  ({ id, takes = [] }) => id !== "auto" && takes.includes("skeleton") && takes.includes("muscle"),
);

export const PRECONDITIONERS: readonly Method[] = [{ id: NONE }, ...methods.preconditioners];

export const PRECISIONS: readonly Choice<Precision>[] = [
  { id: "double-double" },
  { id: "float64" },
  { id: "float32" },
  { id: "float16" },
  { id: "bfloat16" },
];

export const MEASURES: readonly Choice<Measure>[] = [
  { id: "lossOfOrthogonality", label: "Orthogonality" },
  { id: "residual", label: "Residual" },
  { id: "choleskyResidual", label: "Cholesky" },
];

export const COMPARISONS: readonly Choice<Settings["compare"]>[] = [
  { id: "skeletons", label: "Skeletons" },
  { id: "muscles", label: "Muscles" },
];

/** The largest value of each count. */
export const MOST: Readonly<Record<"blockSize" | "restart" | "iterations", number>> = {
  blockSize: 64,
  restart: 200,
  iterations: 1000,
};
