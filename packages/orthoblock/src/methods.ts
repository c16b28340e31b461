import type { Method, Muscle, Preconditioner, Skeleton } from "@orthoblock/core";
import { gmres, type Solver } from "@orthoblock/krylov";
import { muscles } from "@orthoblock/muscles";
import { preconditioners } from "@orthoblock/preconditioners";
import { skeletons } from "@orthoblock/skeletons";
import { auto } from "./qr/auto.js";

export interface Methods {
  readonly muscles: readonly Muscle[];
  readonly skeletons: readonly Skeleton[];
  readonly sketches: readonly Method[];
  readonly solvers: readonly Solver[];
  readonly preconditioners: readonly Preconditioner[];
}

const autoSolver: Solver = {
  id: "auto",
  facts: { summary: "The default solver, which is gmres" },
  solve: gmres.solve,
};

/** Every method that an option can name, with its aliases and facts. */
export const methods: Methods = {
  muscles: [auto, ...muscles],
  skeletons,
  sketches: [],
  solvers: [autoSolver, gmres],
  preconditioners,
};
