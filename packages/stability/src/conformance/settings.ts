import { type Arithmetic, float64, InputError, plainSpace } from "@orthoblock/core";
import { hasKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import { bfloat16, complex, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { closing, type OpenSpace } from "../open-space.js";
import type { Setting } from "./trial.js";

export interface ConformanceOptions {
  /**
   * "js" and "wasm" by default, or any function that opens a space. Each runs the arithmetics that
   * it has; a function declines one by throwing an `InputError`.
   */
  readonly backends?: readonly ("js" | "wasm" | OpenSpace)[];
  /** By default float64, float32, float16, bfloat16 and double-double, real and complex. */
  readonly arithmetics?: readonly Arithmetic[];
  /** Of the tall inputs: 20 by default, and at least 8. More reach a back end's tiles or ranks. */
  readonly rows?: number;
}

const PRECISIONS: readonly Arithmetic[] = [float64, float32, float16, bfloat16, doubleDouble];
const WIDEST_INPUT: number = 8;

export function rowsOf({ rows = 20 }: ConformanceOptions): number {
  if (Number.isInteger(rows) && rows >= WIDEST_INPUT) return rows;
  throw new InputError(`rows must be a whole number of at least ${WIDEST_INPUT}, got ${rows}`);
}

function openerOf(backend: string | OpenSpace, arithmetic: Arithmetic): OpenSpace | undefined {
  if (typeof backend === "function") return backend;
  if (backend === "js") return plainSpace;
  if (backend === "wasm") return hasKernels(arithmetic) && wasmAvailable() ? wasmSpace : undefined;
  const given = JSON.stringify(backend);
  throw new InputError(
    `a back end must be "js", "wasm" or a function that opens a space, got ${given}`,
  );
}

/** The arithmetics that one back end runs. A function that declines all of them is broken. */
function settingsOn(
  choice: string | OpenSpace,
  arithmetics: readonly Arithmetic[],
  rows: number,
): Setting[] {
  const refusals: InputError[] = [];
  const settings = arithmetics.flatMap((arithmetic) => {
    const open = openerOf(choice, arithmetic);
    if (!open) return [];
    try {
      const backend = closing(open(rows, { arithmetic }), (space) => space.backend);
      return [{ open, backend, arithmetic }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (settings.length === 0 && refusals.length > 0) throw refusals[0];
  return settings;
}

export function settingsOf(options: ConformanceOptions): Setting[] {
  const { backends = ["js", "wasm"], arithmetics = [...PRECISIONS, ...PRECISIONS.map(complex)] } =
    options;
  const settings = backends.flatMap((choice) => settingsOn(choice, arithmetics, rowsOf(options)));
  if (settings.length > 0) return settings;
  throw new InputError("nothing to check: none of the back ends runs any of the arithmetics");
}
