import {
  type Block,
  float64,
  InputError,
  QueuedSpace,
  type Space,
  type SpaceOptions,
} from "@orthoblock/core";
import type { ArenaMatrix } from "./arena-matrix.js";
import { WasmEngine } from "./engine.js";
import { requireKernels } from "./formats.js";
import type { Columns, LoadedSparse } from "./handles.js";
import { defaultThreads } from "./threads/pool.js";

export interface WasmSpaceOptions extends SpaceOptions {
  /** The most threads to use, the caller included. It changes no bit of any result. */
  readonly threads?: number;
}

function create(rows: number, options: WasmSpaceOptions): QueuedSpace<Columns, LoadedSparse> {
  const { arithmetic = float64, threads = defaultThreads(), onReduction } = options;
  if (!(Number.isInteger(threads) && threads >= 1)) {
    throw new InputError(`threads must be a whole number of at least 1, got ${threads}`);
  }
  requireKernels(arithmetic);
  return QueuedSpace.over(new WasmEngine(rows, threads), { arithmetic, onReduction });
}

/**
 * The tuned space: WebAssembly SIMD on threads, in float64 or float32, real or complex. Its memory
 * is not garbage collected, so `close` it.
 */
export function wasmSpace(rows: number, options: WasmSpaceOptions = {}): Space {
  return create(rows, options);
}

/** A tuned space in which the block `X` is the memory of `matrix`. Closing leaves that alone. */
export function wasmSpaceOver(
  matrix: ArenaMatrix,
  options: Omit<WasmSpaceOptions, "arithmetic"> = {},
): { space: Space; X: Block } {
  const space = create(matrix.rows, { ...options, arithmetic: matrix.arithmetic });
  return { space, X: space.adopt(matrix.columns, matrix.cols) };
}
