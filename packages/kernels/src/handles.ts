import type { Block, ChainedOperation, FloatArray, PlainSparse } from "@orthoblock/core";
import type { Region } from "./arena.js";
import type { Format } from "./formats.js";

/** What a block needs of its machine. */
export interface Memory {
  /** The entries at an address. The view is valid until the next allocation. */
  view(address: number, entryBytes: number, length: number): FloatArray;
}

/** Columns in a machine's memory, whose planes are `stride` bytes apart. @internal */
export interface Columns extends Format {
  readonly machine: Memory;
  readonly region: Region;
  readonly stride: number;
}

/** A sparse matrix in the arena. @internal */
export interface ArenaSparse {
  readonly region: Region;
  /** 2 if its entries are complex. A real matrix acts on each plane of a complex block. */
  readonly planes: number;
  readonly entries: number;
  /** How far beyond its own rows a segment of a product reads. */
  readonly bandwidth: number;
}

/** A matrix in an arithmetic without kernels stays outside the arena. */
export type LoadedSparse = ArenaSparse | PlainSparse;

export type WasmOperation = ChainedOperation<Columns, LoadedSparse>;

/** What the kernels see of a block: all its planes. @internal */
export interface RealColumns {
  readonly address: number;
  readonly stride: number;
  readonly cols: number;
}

export function realColumns({ storage: { handle }, first, cols }: Block<Columns>): RealColumns {
  const { region, stride, planes } = handle;
  // In a range of rows, the place after the last column lies outside the allocation.
  const offset = cols === 0 ? 0 : first * planes * stride;
  return { address: region.address + offset, stride, cols: cols * planes };
}
