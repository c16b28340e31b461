import {
  type Arithmetic,
  type Block,
  type FloatArray,
  type LeafBounds,
  type Small,
  stackBounds,
} from "@orthoblock/core";
import { kernelFormat } from "./formats.js";
import type { Code } from "./generated/codes.js";
import type { Columns, RealColumns } from "./handles.js";
import { Types } from "./table/layout.js";

/**
 * One step of a program, before it has an address. See table/steps.ts for `first` and `second`.
 * @internal
 */
export interface PlannedStep {
  readonly code: Code;
  readonly types: Types;
  readonly planes: number;
  readonly Y: RealColumns;
  readonly X?: RealColumns;
  /** Multiply-adds a row, a pass over a column of memory counting as `TOUCH`. */
  readonly cost: number;
  /** Entries or words to copy in, or how many to make room for, or the address of a sparse matrix. */
  readonly operand?:
    | Float64Array
    | Uint32Array
    | { readonly room: number }
    | { readonly address: number };
  /** A table is copied in and replaced by its address. */
  readonly first?: number | readonly number[];
  readonly second?: number;
  /** Scratch bytes for each thread. */
  readonly scratch?: number;
  /** The rows that the scratch has room for. */
  readonly mostRows?: number;
  /** Rows on either side of its own that must be through the earlier steps of its pass. */
  readonly bandwidth?: number;
}

export interface PlannedAsk {
  readonly step: PlannedStep;
  /** Float64 words of partial sums that each part keeps. */
  readonly sums: number;
  /** @param results - The added sums, or the operand of a step that has none. */
  answer(results: FloatArray): Small;
}

export const TOUCH: number = 4;

/** The cost of a row of a sparse product. */
export function sparseCost(cols: number, entries: number, rows: number): number {
  return TOUCH * cols * (1 + (2 * entries) / Math.max(rows, 1));
}

/** The types of a step on X that computes in `arithmetic`, if both have kernels. */
export function typesOf(X: Block<Columns>, arithmetic: Arithmetic): Types | undefined {
  const stored = kernelFormat(X.arithmetic);
  const computed = kernelFormat(arithmetic);
  if (!(stored && computed)) return undefined;
  if (stored.entryBytes === 8) return computed.entryBytes === 8 ? Types.Double : Types.Narrowing;
  return computed.entryBytes === 8 ? Types.Widening : Types.Single;
}

/** The types of an ask's sums, which may be finer than its block but not coarser. */
export function sumTypes(X: Block<Columns>, arithmetic: Arithmetic): Types | undefined {
  const types = arithmetic.field === X.arithmetic.field ? typesOf(X, arithmetic) : undefined;
  return types === Types.Narrowing ? undefined : types;
}

/** Bytes in an entry of a step's operand. @internal */
export function operandEntryBytes(types: Types): number {
  return types === Types.Single ? 4 : 8;
}

/** The entries that a step leaves in its operand. @internal */
export function roomOf({ operand }: PlannedStep): number {
  return operand && "room" in operand ? operand.room : 0;
}

/** Where each leaf starts in a stack that has this many real rows for each row, and its height. */
export function stackOf(
  bounds: LeafBounds,
  cols: number,
  realRows: number,
): { first: number[]; second: number } {
  const first = stackBounds(bounds, cols).map((row) => row * realRows);
  return { first, second: first[first.length - 1] };
}
