import { type Arithmetic, float64, InputError } from "@orthoblock/core";
import { complex, float32 } from "@orthoblock/precision";

/** How the numbers of an arithmetic lie in the arena. */
export interface Format {
  /** Real columns for each column: a complex one is its real part followed by its imaginary part. */
  readonly planes: number;
  /** Bytes from one row of a plane to the next. */
  readonly entryBytes: number;
}

let tuned: ReadonlyMap<Arithmetic, Format> | undefined;

/** The format of an arithmetic that has kernels. */
export function kernelFormat(arithmetic: Arithmetic): Format | undefined {
  tuned ??= new Map([
    [float64, { planes: 1, entryBytes: 8 }],
    [float32, { planes: 1, entryBytes: 4 }],
    [complex(float64), { planes: 2, entryBytes: 8 }],
    [complex(float32), { planes: 2, entryBytes: 4 }],
  ]);
  return tuned.get(arithmetic);
}

/** An arithmetic without kernels is stored as its float64 words. @internal */
export function formatOf(arithmetic: Arithmetic): Format {
  return kernelFormat(arithmetic) ?? { planes: 1, entryBytes: 8 * arithmetic.words };
}

/** Whether there are kernels for this arithmetic: float64 and float32, real or complex. @internal */
export function hasKernels(arithmetic: Arithmetic): boolean {
  return kernelFormat(arithmetic) !== undefined;
}

/** @internal */
export function requireKernels(arithmetic: Arithmetic, backend: string): void {
  if (hasKernels(arithmetic)) return;
  throw new InputError(`the ${backend} back end has no kernels for ${arithmetic.id}; use js`);
}
