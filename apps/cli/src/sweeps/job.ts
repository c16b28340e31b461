import { lookUp } from "@orthoblock/core";
import { type Cell, planSweep, type SweepMatrix, type SweepPlan } from "@orthoblock/stability";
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

/** Computes cells that no other thread has claimed from the shared `counter`, until none is left. */
export function* claimCells(
  { total, cellAt }: SweepPlan,
  counter: Int32Array,
): Generator<[index: number, cell: Cell]> {
  for (let index = Atomics.add(counter, 0, 1); index < total; index = Atomics.add(counter, 0, 1)) {
    yield [index, cellAt(index)];
  }
}
