import { type Arithmetic, float64, InputError, plainSpace } from "@orthoblock/core";
import { hasKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import { bfloat16, complex, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { closing, type OpenSpace } from "../open-space.js";
import type { Setting } from "./trial.js";

export interface ConformanceOptions {
  /** "js" and "wasm" by default. The latter runs the arithmetics that it has kernels for. */
  readonly backends?: readonly ("js" | "wasm" | OpenSpace)[];
  /** By default float64, float32, float16, bfloat16 and double-double, real and complex. */
  readonly arithmetics?: readonly Arithmetic[];
}

const PRECISIONS: readonly Arithmetic[] = [float64, float32, float16, bfloat16, doubleDouble];

function openerOf(backend: string | OpenSpace, arithmetic: Arithmetic): OpenSpace | undefined {
  if (typeof backend === "function") return backend;
  if (backend === "js") return plainSpace;
  if (backend === "wasm") return hasKernels(arithmetic) && wasmAvailable() ? wasmSpace : undefined;
  const given = JSON.stringify(backend);
  throw new InputError(
    `a back end must be "js", "wasm" or a function that opens a space, got ${given}`,
  );
}

export function settingsOf(options: ConformanceOptions): Setting[] {
  const { backends = ["js", "wasm"], arithmetics = [...PRECISIONS, ...PRECISIONS.map(complex)] } =
    options;
  const settings = backends.flatMap((choice) =>
    arithmetics.flatMap((arithmetic) => {
      const open = openerOf(choice, arithmetic);
      if (!open) return [];
      const backend = closing(open(1, { arithmetic }), (space) => space.backend);
      return [{ open, backend, arithmetic }];
    }),
  );
  if (settings.length > 0) return settings;
  throw new InputError("nothing to check: none of the back ends runs any of the arithmetics");
}
