import { lookUp } from "@orthoblock/core";
import { planSweep, type SweepMatrix, type SweepPlan } from "@orthoblock/stability";
import { type Backend, methods, type Precision, spacesFor } from "orthoblock";
import type { Selection } from "./selection.js";

/** A sweep as plain data, which can be sent to a worker. */
export interface Job extends Selection {
  readonly matrices: readonly SweepMatrix[];
  readonly precision?: Precision;
  readonly backend?: Backend;
  readonly threads?: number;
}

export function planOf({
  matrices,
  skeletons,
  muscles,
  precision,
  backend,
  threads,
}: Job): SweepPlan {
  const spaces = spacesFor({ precision, backend, threads });
  return planSweep({
    matrices,
    skeletons: skeletons.map((id) =>
      id === null ? id : lookUp("skeleton", id, methods.skeletons),
    ),
    muscles: muscles.map((id) => lookUp("muscle", id, methods.muscles)),
    precisions: [spaces.precision],
    openSpace: spaces.openSpace,
    threads,
  });
}
