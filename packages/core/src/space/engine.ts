import type { Arithmetic } from "../arithmetic/arithmetic.js";
import type { CsrLike, DenseMatrix, FloatArray } from "../matrix.js";
import type { DenseKernels } from "../small/dense-kernels.js";
import type { Small } from "../small/small.js";
import type { Ask, LeafBounds } from "./asks.js";
import type { Block } from "./block.js";
import type { SparseTriangle } from "./space.js";

/**
 * One queued call of a `Space`. Each overwrites `Y`; `X` and `M` are its operands. It computes in
 * the arithmetic of `M`, which is that of `Y` or finer. Only a copy has an `X` unlike `Y`.
 * @internal
 */
export type Operation<Handle, Sparse> = { readonly Y: Block<Handle> } & (
  | { readonly kind: "clear" }
  | { readonly kind: "copy"; readonly X: Block<Handle> }
  | { readonly kind: "scale" | "solveRight" | "multiplyRight"; readonly M: Small }
  | { readonly kind: "subtractProduct"; readonly X: Block<Handle>; readonly M: Small }
  | { readonly kind: "setRows"; readonly from: number; readonly M: Small }
  | { readonly kind: "multiplyLeaves"; readonly bounds: LeafBounds; readonly M: Small }
  | {
      readonly kind: "sparseProduct" | "sparseSolve";
      readonly X: Block<Handle>;
      readonly A: Sparse;
    }
);

/** What only an engine with `runChain` is given. Its X and Y may differ in height. */
export type ChainedOperation<Handle, Sparse> =
  | Operation<Handle, Sparse>
  | ({ readonly Y: Block<Handle> } & (
      | {
          /** Y ← Y − A·X, and Y ← Aᴴ·X. */
          readonly kind: "sparseSubtract" | "sparseAdjoint";
          readonly X: Block<Handle>;
          readonly A: Sparse;
        }
      | { readonly kind: "visit"; readonly visitor: (entries: Small) => void }
    ));

/**
 * A back end: memory, and an interpreter of operations. `QueuedSpace` makes a `Space` of it, and
 * checks every argument first.
 *
 * @typeParam Handle - Locates allocated columns.
 * @typeParam Sparse - Locates a loaded sparse matrix.
 */
export interface Engine<Handle, Sparse> {
  readonly backend: string;
  readonly rows: number;
  /** Set if `run` takes sparse products anywhere in its list, so that it can overlap them. */
  readonly chainsProducts?: boolean;
  /** Its answers carry these. Without them, all work on small matrices is plain JavaScript. */
  readonly dense?: DenseKernels;

  allocate(cols: number, arithmetic: Arithmetic): Handle;
  free(handle: Handle): void;
  /** Frees all that is still allocated or loaded. */
  close(): void;
  /** An engine with the same settings for another number of rows. */
  withRows(rows: number): Engine<Handle, Sparse>;

  /**
   * Runs `work` on an engine for rows `from` to `to - 1`, with a handle for that part of each block.
   * What it changes there is in the blocks when it returns.
   */
  withRange<T>(
    from: number,
    to: number,
    blocks: readonly Block<Handle>[],
    work: (engine: Engine<Handle, Sparse>, handles: Handle[]) => T,
  ): T;

  load(A: CsrLike | SparseTriangle, arithmetic: Arithmetic): Sparse;
  /** Frees a loaded matrix before the close. An engine whose matrices are garbage collected needs none. */
  unload?(A: Sparse): void;
  write(Y: Block<Handle>, source: DenseMatrix<ArrayLike<number>>): void;
  read(X: Block<Handle>, into: FloatArray): void;

  /**
   * Performs the operations in order, then answers the asks. It may do all of it for one range of
   * rows before the next: `multiplyLeaves`, `sparseSolve` and `leafFactors` come alone. Without
   * `chainsProducts`, a `sparseProduct` comes first, and nothing in its list overwrites its source.
   */
  run(operations: readonly Operation<Handle, Sparse>[], asks: readonly Ask<Handle>[]): Small[];
  /**
   * As `run`, for any operations in any order, on the blocks of this engine and of those that
   * `withRows` makes. Without it the space cuts a chain into calls of `run`, and does rectangular
   * products and adjoints itself, in plain JavaScript.
   */
  runChain?(
    operations: readonly ChainedOperation<Handle, Sparse>[],
    asks: readonly Ask<Handle>[],
  ): Small[];
}
