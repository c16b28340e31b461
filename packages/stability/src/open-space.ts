import { type Arithmetic, plainSpace, type Space } from "@orthoblock/core";
import { hasKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";

/** Opens a space of some back end. `plainSpace` and `wasmSpace` are such functions. */
export type OpenSpace = (
  rows: number,
  options: { readonly arithmetic: Arithmetic; readonly threads?: number },
) => Space;

/** WebAssembly wherever it has kernels, and otherwise plain TypeScript. */
export const fastestSpace: OpenSpace = (rows, options) =>
  (hasKernels(options.arithmetic) && wasmAvailable() ? wasmSpace : plainSpace)(rows, options);

/** Runs `work`, and gives the space's memory back whatever happens. */
export function closing<T>(space: Space, work: (space: Space) => T): T {
  try {
    return work(space);
  } finally {
    space.close();
  }
}
