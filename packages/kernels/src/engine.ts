import {
  type Arithmetic,
  type Ask,
  type Block,
  type CsrLike,
  type DenseMatrix,
  type Engine,
  type FloatArray,
  isCsr,
  type Small,
  type SparseTriangle,
} from "@orthoblock/core";
import { Size, Sparse } from "../assembly/layout.js";
import { type Arena, type Region, roundUp } from "./arena.js";
import {
  addressOf,
  type Columns,
  entryBytesOf,
  type LoadedSparse,
  type WasmOperation,
} from "./handles.js";
import { runPass } from "./pass.js";
import { runtime } from "./runtime.js";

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
  readonly entryBytes: number;
  private readonly arena: Arena = runtime().arena;
  private readonly regions: Set<Region> = new Set();

  constructor(
    readonly rows: number,
    readonly arithmetic: Arithmetic,
    readonly threads: number,
  ) {
    this.entryBytes = entryBytesOf(arithmetic);
  }

  allocate(cols: number): Columns {
    const stride = strideFor(this.rows * this.entryBytes);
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
    return new WasmEngine(rows, this.arithmetic, this.threads);
  }

  load(A: CsrLike | SparseTriangle): LoadedSparse {
    const { indptr, indices, data } = isCsr(A) ? A : A.strict;
    const inverseDiagonal = isCsr(A) ? undefined : A.inverseDiagonal;
    const { arena, entryBytes } = this;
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

  write(Y: Block<Columns>, { data }: DenseMatrix<ArrayLike<number>>): void {
    const entries = this.arena.entries(this.entryBytes);
    const typed = data instanceof Float64Array || data instanceof Float32Array;
    this.forEachRun(Y, (at, from, length) => {
      if (length === data.length) entries.set(data, at);
      else if (typed) entries.set(data.subarray(from, from + length), at);
      else for (let i = 0; i < length; i++) entries[at + i] = data[from + i];
    });
  }

  read(X: Block<Columns>, into: FloatArray): void {
    const entries = this.arena.entries(this.entryBytes);
    this.forEachRun(X, (at, from, length) => into.set(entries.subarray(at, at + length), from));
  }

  run(operations: readonly WasmOperation[], asks: readonly Ask<Columns>[]): Small[] {
    return runPass(this, operations, asks);
  }

  /** Visits each contiguous run of a block: where it lies in the arena, and in a packed array. */
  private forEachRun(
    X: Block<Columns>,
    visit: (at: number, from: number, length: number) => void,
  ): void {
    const { rows, entryBytes } = this;
    const [first, stride] = [addressOf(X) / entryBytes, X.storage.handle.stride / entryBytes];
    if (stride === rows) visit(first, 0, rows * X.cols);
    else for (let j = 0; j < X.cols; j++) visit(first + j * stride, j * rows, rows);
  }

  private take(bytes: number, what: string): Region {
    const region = this.arena.allocate(bytes, what);
    this.regions.add(region);
    return region;
  }
}
