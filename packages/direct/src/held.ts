import type { KernelMachine, SpaceKernels } from "@orthoblock/kernels/internal";

/** A value in the kernels' own memory. It goes when its space closes, or sooner by `release`. */
export interface Held {
  readonly machine: KernelMachine;
  readonly id: number;
  release(): void;
}

export function held({ machine, onClose }: SpaceKernels, id: number): Held {
  let isHeld = true;
  const release = (): void => {
    if (isHeld) machine.call("freeHeld", { held: id });
    isHeld = false;
  };
  onClose(release);
  return { machine, id, release };
}
