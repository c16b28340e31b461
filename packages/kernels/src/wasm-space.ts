import type { Block, Space } from "@orthoblock/core";
import type { ArenaMatrix } from "./arena-matrix.js";
import { spaceOn, type TunedSpaceOptions } from "./tuned-space.js";
import { wasmMachine } from "./wasm-machine.js";

/**
 * The tuned space: WebAssembly SIMD on threads, in float64 or float32, real or complex. Its memory
 * is not garbage collected, so `close` it.
 */
export function wasmSpace(rows: number, options: TunedSpaceOptions = {}): Space {
  return spaceOn(wasmMachine, rows, options);
}

/**
 * A tuned space in which the block `X` is the memory of `matrix`. Closing leaves that alone.
 * @internal
 */
export function wasmSpaceOver(
  matrix: ArenaMatrix,
  options: Omit<TunedSpaceOptions, "arithmetic"> = {},
): { space: Space; X: Block } {
  const space = spaceOn(wasmMachine, matrix.rows, { ...options, arithmetic: matrix.arithmetic });
  return { space, X: space.adopt(matrix.columns, matrix.cols) };
}
