import type { Muscle, Preconditioner, Skeleton } from "@orthoblock/core";
import type { Solver } from "@orthoblock/krylov";
import { muscles } from "@orthoblock/muscles";
import { preconditioners } from "@orthoblock/preconditioners";
import { skeletons } from "@orthoblock/skeletons";
import { type SketchFamily, sketches } from "@orthoblock/sketches";
import { auto } from "./qr/auto.js";
import { solvers } from "./solve/solvers.js";

export interface Methods {
  readonly muscles: readonly Muscle[];
  readonly skeletons: readonly Skeleton[];
  readonly sketches: readonly SketchFamily[];
  readonly solvers: readonly Solver[];
  readonly preconditioners: readonly Preconditioner[];
}

/** Every method that an option can name, with its aliases and facts. */
export const methods: Methods = {
  muscles: [auto, ...muscles],
  skeletons,
  sketches,
  solvers,
  preconditioners,
};
