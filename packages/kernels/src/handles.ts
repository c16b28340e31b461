import type { Arithmetic, Block, Operation } from "@orthoblock/core";
import { float64, InputError } from "@orthoblock/core";
import { float32 } from "@orthoblock/precision";
import type { Region } from "./arena.js";

/** Columns in the arena, `stride` bytes apart. */
export interface Columns {
  readonly region: Region;
  readonly stride: number;
}

/** A sparse matrix in the arena. */
export interface LoadedSparse {
  readonly region: Region;
  readonly entries: number;
}

export type WasmOperation = Operation<Columns, LoadedSparse>;

export function addressOf({ storage: { handle }, first }: Block<Columns>): number {
  return handle.region.address + first * handle.stride;
}

/** Whether there are kernels for this arithmetic. */
export function hasKernels(arithmetic: Arithmetic): boolean {
  return arithmetic === float64 || arithmetic === float32;
}

/** Float32 is stored as it is, and every other arithmetic as its float64 words. */
export function entryBytesOf(arithmetic: Arithmetic): number {
  return arithmetic === float32 ? 4 : 8 * arithmetic.words;
}

export function requireKernels(arithmetic: Arithmetic): void {
  if (hasKernels(arithmetic)) return;
  throw new InputError(`the wasm back end has no kernels for ${arithmetic.id}; use js`);
}
