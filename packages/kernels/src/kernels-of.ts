import { InputError, QueuedSpace, type Space } from "@orthoblock/core";
import { TunedEngine } from "./engine.js";
import { KernelMachine } from "./kernel-machine.js";
import { wasmMachine } from "./wasm-machine.js";

/** The routines that set up an operator for a space. */
export interface SpaceKernels {
  readonly machine: KernelMachine;
  /** The most that the space may use. */
  readonly threads: number;
  /** Has memory given back when the space closes. */
  onClose(release: () => void): void;
}

/** Those of the space's own machine. A plain space has none, and gets WebAssembly on one thread. */
export function kernelsOf(space: Space): SpaceKernels {
  if (!(space instanceof QueuedSpace)) {
    throw new InputError("this method needs a space whose rows are all in one process");
  }
  const { engine } = space;
  const onClose = (release: () => void): void => space.onClose(release);
  return engine instanceof TunedEngine && engine.machine instanceof KernelMachine
    ? { machine: engine.machine, threads: engine.threads, onClose }
    : { machine: wasmMachine, threads: 1, onClose };
}
