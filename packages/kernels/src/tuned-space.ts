import { float64, InputError, QueuedSpace, type SpaceOptions } from "@orthoblock/core";
import { TunedEngine } from "./engine.js";
import { requireKernels } from "./formats.js";
import type { Columns, LoadedSparse } from "./handles.js";
import type { Machine } from "./machine.js";
import { defaultThreads } from "./threads/pool.js";

export interface TunedSpaceOptions extends SpaceOptions {
  /** The most threads to use, the caller included. It changes no bit of any result. */
  readonly threads?: number;
}

/** A space whose queue is planned as steps for this machine. @internal */
export function spaceOn(
  machine: Machine,
  rows: number,
  options: TunedSpaceOptions,
): QueuedSpace<Columns, LoadedSparse> {
  const { arithmetic = float64, threads = defaultThreads(), onReduction } = options;
  if (!(Number.isInteger(threads) && threads >= 1)) {
    throw new InputError(`threads must be a whole number of at least 1, got ${threads}`);
  }
  requireKernels(arithmetic, machine.backend);
  return QueuedSpace.over(new TunedEngine(machine, rows, threads), { arithmetic, onReduction });
}
