import {
  type Arithmetic,
  type Ask,
  type Block,
  type CsrLike,
  type DenseKernels,
  type DenseMatrix,
  type Engine,
  type FloatArray,
  PlainSparse,
  type Small,
  type SparseTriangle,
} from "@orthoblock/core";
import type { Region } from "./arena.js";
import { formatOf, hasKernels, kernelFormat } from "./formats.js";
import { type Columns, type LoadedSparse, realColumns, type WasmOperation } from "./handles.js";
import type { Machine } from "./machine.js";
import { readInColumns, writeInColumns } from "./plain-path.js";
import { runQueue } from "./schedule.js";
import { Size } from "./table/layout.js";
import { readWords, writeWords } from "./transfer.js";

/** Short columns all fit in the cache, and are packed so that one copy moves them all. */
const LONGEST_UNPADDED_BYTES: number = 2048;

/** An odd number of cache lines, so that equal rows of neighbouring columns fall in different sets. */
function strideFor(bytes: number): number {
  if (bytes <= LONGEST_UNPADDED_BYTES) return bytes;
  return (Math.ceil(bytes / Size.CacheLine) | 1) * Size.CacheLine;
}

/** Plans the queue as steps for a machine. It owns what it allocates there. */
export class TunedEngine implements Engine<Columns, LoadedSparse> {
  readonly backend: string;
  readonly dense?: DenseKernels;

  private readonly regions: Set<Region> = new Set();

  constructor(
    readonly machine: Machine,
    readonly rows: number,
    readonly threads: number,
  ) {
    this.backend = machine.backend;
    this.dense = machine.denseKernels?.(threads);
  }

  allocate(cols: number, arithmetic: Arithmetic): Columns {
    const { planes, entryBytes } = formatOf(arithmetic);
    const stride = strideFor(this.rows * entryBytes);
    const region = this.machine.allocate(cols * planes * stride, `a ${this.rows}×${cols} matrix`);
    this.regions.add(region);
    return { machine: this.machine, region, stride, planes, entryBytes };
  }

  free({ region }: Columns): void {
    if (this.regions.delete(region)) this.machine.free(region);
  }

  close(): void {
    for (const region of this.regions) this.machine.free(region);
    this.regions.clear();
  }

  withRows(rows: number): TunedEngine {
    return new TunedEngine(this.machine, rows, this.threads);
  }

  withRange<T>(
    from: number,
    to: number,
    blocks: readonly Block<Columns>[],
    work: (engine: TunedEngine, handles: Columns[]) => T,
  ): T {
    const handles = blocks.map((X) => {
      const { stride, planes, entryBytes } = X.storage.handle;
      const region = { address: realColumns(X).address + from * entryBytes, bytes: 0 };
      return { machine: this.machine, region, stride, planes, entryBytes };
    });
    return work(this.withRows(to - from), handles);
  }

  load(A: CsrLike | SparseTriangle, arithmetic: Arithmetic): LoadedSparse {
    const format = kernelFormat(arithmetic);
    if (!format) return new PlainSparse(arithmetic, A);
    const loaded = this.machine.load(A, format.entryBytes, this.threads);
    this.regions.add(loaded.region);
    return loaded;
  }

  unload(A: LoadedSparse): void {
    if ("region" in A && this.regions.delete(A.region)) this.machine.free(A.region);
  }

  write(Y: Block<Columns>, source: DenseMatrix<ArrayLike<number>>): void {
    const sameField = (source.field ?? "real") === Y.arithmetic.field;
    if (sameField && hasKernels(Y.arithmetic)) writeWords(Y, source.data);
    else writeInColumns(Y, source);
  }

  read(X: Block<Columns>, into: FloatArray): void {
    if (hasKernels(X.arithmetic)) readWords(X, into);
    else readInColumns(X, into);
  }

  runChain(operations: readonly WasmOperation[], asks: readonly Ask<Columns>[]): Small[] {
    return runQueue(this.machine, this.threads, operations, asks);
  }

  readonly run: TunedEngine["runChain"] = this.runChain;
}
