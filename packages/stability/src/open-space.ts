import { type Arithmetic, plainSpace, type Space } from "@orthoblock/core";
import { hasKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import { nativeAvailable, nativeSpace } from "@orthoblock/native";

/** Opens a space of some back end. `plainSpace` and `wasmSpace` are such functions. */
export type OpenSpace = (
  rows: number,
  options: { readonly arithmetic: Arithmetic; readonly threads?: number },
) => Space;

/** The native kernels or else WebAssembly, for the arithmetics that they have; else plain TypeScript. */
export const fastestSpace: OpenSpace = (rows, options) => {
  if (!hasKernels(options.arithmetic)) return plainSpace(rows, options);
  if (nativeAvailable()) return nativeSpace(rows, options);
  return (wasmAvailable() ? wasmSpace : plainSpace)(rows, options);
};

/** Runs `work`, and gives the space's memory back whatever happens. */
export function closing<T>(space: Space, work: (space: Space) => T): T {
  try {
    return work(space);
  } finally {
    space.close();
  }
}
