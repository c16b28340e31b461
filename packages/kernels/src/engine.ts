import {
  type Arithmetic,
  type Ask,
  type Block,
  type CsrLike,
  type DenseMatrix,
  type Engine,
  type FloatArray,
  isCsr,
  Small,
  type SparseTriangle,
} from "@orthoblock/core";
import { Size, Sparse } from "../assembly/layout.js";
import { type Arena, type Region, roundUp } from "./arena.js";
import {
  addressOf,
  type Columns,
  entryBytesOf,
  hasKernels,
  type LoadedSparse,
  requireKernels,
  type WasmOperation,
} from "./handles.js";
import { runMixed } from "./mixed.js";
import { runtime } from "./runtime.js";
import { copyOf, readWords, writeWords } from "./transfer.js";

/** Short columns all fit in the cache, and are packed so that one copy moves them all. */
const LONGEST_UNPADDED_BYTES: number = 2048;

/** An odd number of cache lines, so that equal rows of neighbouring columns fall in different sets. */
function strideFor(bytes: number): number {
  if (bytes <= LONGEST_UNPADDED_BYTES) return bytes;
  return (Math.ceil(bytes / Size.CacheLine) | 1) * Size.CacheLine;
}

/** The back end of WebAssembly SIMD kernels. It owns what it allocates in the shared arena. */
export class WasmEngine implements Engine<Columns, LoadedSparse> {
  readonly backend: string = "wasm";

  private readonly arena: Arena = runtime().arena;
  private readonly regions: Set<Region> = new Set();

  constructor(
    readonly rows: number,
    readonly threads: number,
  ) {}

  allocate(cols: number, arithmetic: Arithmetic): Columns {
    const stride = strideFor(this.rows * entryBytesOf(arithmetic));
    return { region: this.take(cols * stride, `a ${this.rows}×${cols} matrix`), stride };
  }

  free({ region }: Columns): void {
    if (this.regions.delete(region)) this.arena.free(region);
  }

  close(): void {
    for (const region of this.regions) this.arena.free(region);
    this.regions.clear();
  }

  withRows(rows: number): WasmEngine {
    return new WasmEngine(rows, this.threads);
  }

  withRange<T>(
    from: number,
    to: number,
    blocks: readonly Block<Columns>[],
    work: (engine: WasmEngine, handles: Columns[]) => T,
  ): T {
    const handles = blocks.map((X) => ({
      region: { address: addressOf(X) + from * entryBytesOf(X.arithmetic), bytes: 0 },
      stride: X.storage.handle.stride,
    }));
    return work(this.withRows(to - from), handles);
  }

  load(A: CsrLike | SparseTriangle, arithmetic: Arithmetic): LoadedSparse {
    requireKernels(arithmetic);
    const { indptr, indices, data } = isCsr(A) ? A : A.strict;
    const inverseDiagonal = isCsr(A) ? undefined : A.inverseDiagonal;
    const [arena, entryBytes] = [this.arena, entryBytesOf(arithmetic)];
    const indexWords = roundUp(Sparse.Length + indptr.length + indices.length, 2);
    const values = data.length + (inverseDiagonal?.length ?? 0);
    const region = this.take(4 * indexWords + values * entryBytes, "the sparse matrix");

    const header = region.address / 4;
    let next = region.address + 4 * Sparse.Length;
    const append = (
      field: Sparse,
      source: ArrayLike<number>,
      view: Uint32Array | FloatArray,
    ): void => {
      const bytes = view.BYTES_PER_ELEMENT;
      const address = roundUp(next, bytes);
      arena.words[header + field] = address;
      view.set(source, address / bytes);
      next = address + source.length * bytes;
    };
    append(Sparse.Indptr, indptr, arena.words);
    append(Sparse.Indices, indices, arena.words);
    append(Sparse.Data, data, arena.entries(entryBytes));
    arena.words[header + Sparse.InverseDiagonal] = 0;
    if (inverseDiagonal) append(Sparse.InverseDiagonal, inverseDiagonal, arena.entries(entryBytes));
    arena.words[header + Sparse.Upper] = !isCsr(A) && A.shape === "upper" ? 1 : 0;
    return { region, entries: data.length };
  }

  write(Y: Block<Columns>, source: DenseMatrix<ArrayLike<number>>): void {
    writeWords(
      Y,
      hasKernels(Y.arithmetic)
        ? source.data
        : Small.from(Y.arithmetic, { ...source, rows: Y.rows, cols: Y.cols }).data,
    );
  }

  read(X: Block<Columns>, into: FloatArray): void {
    if (hasKernels(X.arithmetic)) readWords(X, into);
    else copyOf(X).writeTo(into);
  }

  run(operations: readonly WasmOperation[], asks: readonly Ask<Columns>[]): Small[] {
    return runMixed(this, operations, asks);
  }

  private take(bytes: number, what: string): Region {
    const region = this.arena.allocate(bytes, what);
    this.regions.add(region);
    return region;
  }
}
