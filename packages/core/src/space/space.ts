import type { Arithmetic } from "../arithmetic/arithmetic.js";
import type { CsrLike, DenseMatrix, FloatArray } from "../matrix.js";
import type { Small } from "../small/small.js";
import type { Answers, Ask, LeafBounds, Posted } from "./asks.js";
import type { Block } from "./block.js";
import type { Sketch } from "./sketch.js";

/** One step γ·vᵢ₊₁ = (A − β)vᵢ − δ·vᵢ₋₁ of a polynomial basis. */
export interface Term {
  readonly beta: { readonly re: number; readonly im: number };
  readonly gamma: number;
  readonly delta: number;
}

/** The steps that make v₁ to vₛ from v₀. */
export type Recurrence = readonly Term[];

/** A linear map from the blocks of its domain to those of its range, which are often one space. */
export interface Operator {
  /** Y ← A·X. The two blocks must not overlap. */
  apply(X: Block, Y: Block): void;
  /** Y ← Aᴴ·X, for an X of the range and a Y of the domain. */
  applyAdjoint?(X: Block, Y: Block): void;
  /** Y ← Y − A·X, if that is cheaper than a product and an update. `subtractApplied` calls it. */
  subtractFrom?(X: Block, Y: Block): void;
  /**
   * The matrix powers kernel of scale·A, if the operator has one. It fills the last columns of `V`,
   * one for each term. The column before them is v₀, and the one before that is v₋₁, which only a
   * first term with δ ≠ 0 reads.
   */
  powers?(V: Block, recurrence: Recurrence, scale?: number): void;
  /** The same kernel for left·A·right, if the operator has one for these preconditioners. */
  preconditionedPowers?(sides: { left?: Operator; right?: Operator }): Powers | undefined;
}

export type Powers = NonNullable<Operator["powers"]>;

/** A sparse triangular matrix, in the form that substitution wants. @internal */
export interface SparseTriangle {
  readonly shape: "lower" | "upper";
  /** The entries off the diagonal. */
  readonly strict: CsrLike;
  /** The reciprocals of the diagonal, in the field of `strict`; ones if absent. */
  readonly inverseDiagonal?: ArrayLike<number>;
}

/**
 * An ask whose answer is made, without communication, from other asks of the same reduction.
 * @internal
 */
export interface CompoundAsk {
  readonly kind: "compound";
  readonly parts: readonly (Ask | CompoundAsk)[];
  assemble(answers: readonly Small[], space: Space): Small;
}

/**
 * Work on leaf number `index`, which is a space of its own, and on the blocks' rows in it.
 * @internal
 */
export type LeafWork<T> = (leaf: Space, blocks: Block[], index: number) => T;

/**
 * The most that one leaf gives: any matrix with no more entries, which comes back in `arithmetic`.
 * @internal
 */
export type LeafRoom = Pick<Small, "arithmetic" | "rows" | "cols">;

/**
 * What a method does with its tall matrices.
 *
 * Row-local operations are queued, and run fused when a reduction or a read needs them. Small
 * operands are copied at the call.
 *
 * Precision is set by role. A block is stored in the arithmetic it was allocated in. An ask names
 * the arithmetic of its sums. An update computes in its small operand's arithmetic if that is finer
 * than the block's, and then rounds each entry once.
 */
export interface BlockAlgebra {
  readonly rows: number;
  /** Of the blocks that it allocates, and of the sparse matrices that it loads. */
  readonly arithmetic: Arithmetic;

  /** New columns with unspecified entries, valid until `release` or `close`. */
  allocate(cols: number): Block;
  /** Gives back the whole allocation that `X` is part of. */
  release(X: Block): void;

  /** Answers every ask in one global reduction. */
  reduce<const Asks extends readonly (Ask | CompoundAsk)[]>(...asks: Asks): Answers<Asks>;
  /** Starts `reduce` without waiting for it, in a space that gains by that. `post` calls it. */
  startReduction?<const Asks extends readonly (Ask | CompoundAsk)[]>(...asks: Asks): Posted<Asks>;

  /** Y ← 0 */
  clear(Y: Block): void;
  /** Y ← X, rounded if their arithmetics differ. */
  copy(Y: Block, X: Block): void;
  /** Y ← Y·diag(factors), for one row of factors. */
  scale(Y: Block, factors: Small): void;
  /** Y ← Y − Q·C */
  subtractProduct(Y: Block, Q: Block, C: Small): void;
  /** Y ← Y·R⁻¹ by substitution, from the upper triangle of R. */
  solveRight(Y: Block, R: Small): void;
  /** Y ← Y·C, for a square C. */
  multiplyRight(Y: Block, C: Small): void;
  /** Overwrites the rows of Y from row `from` on with M. */
  setRows(Y: Block, from: number, M: Small): void;
}

/** Work on some of the rows, which Householder methods need. */
export interface RowParts {
  /** Each rank's first row, and then `rows`. In one process that is `[0, rows]`. */
  readonly cuts: readonly number[];
  /**
   * The most leaves worth cutting unasked, where each makes a reduction's message longer. Such a
   * space cuts a leaf of all rows further by itself (see `leafFactors`).
   */
  readonly mostLeaves?: number;

  /** Runs `work` on the rows of `blocks` from row `from` on. Its reductions count as this space's. */
  withTail<T>(from: number, blocks: readonly Block[], work: (tail: Space, blocks: Block[]) => T): T;
  /** Runs `work` on each leaf of rows, which lies on one rank (see `cutAtRanks`). No reduction. */
  forEachLeaf(bounds: LeafBounds, blocks: readonly Block[], work: LeafWork<void>): void;
  /**
   * As `forEachLeaf`, and gathers what the leaves give in one global reduction.
   *
   * @param room - By default a square as wide as the first block, in its arithmetic.
   */
  reduceLeaves(
    bounds: LeafBounds,
    blocks: readonly Block[],
    work: LeafWork<Small>,
    room?: LeafRoom,
  ): Small[];
  /** Multiplies each leaf of Y by its part of C, which is stacked as `leafFactors` stacks. */
  multiplyLeaves(Y: Block, bounds: LeafBounds, C: Small): void;
}

/** How numbers go in and out. */
export interface Transfers {
  /** The rows that this process holds. Plain numbers go in and out for these rows only. */
  readonly share: { readonly first: number; readonly rows: number };

  /** Copies plain numbers in. */
  write(Y: Block, source: DenseMatrix<ArrayLike<number>>): void;
  /** Copies `X` out: as plain numbers of its field, or with all its digits into a small matrix. */
  read(X: Block, into: FloatArray | Small): void;
  /**
   * Queues a call of `visitor` with the entries of a short block, which it may change. It must not
   * use the space. Messages between ranks take their place in the queue this way.
   */
  visit?(Y: Block, visitor: (entries: Small) => void): void;
  /** Runs the queue now. */
  flush(): void;
}

/** How sparse matrices become operators, whose work is queued like any other. */
export interface OperatorLoading {
  /**
   * Copies this process's rows of a valid CSR matrix in, and returns the product with it.
   *
   * @param domain - A sibling with a row for each column of A; by default this space.
   */
  sparseProduct(A: CsrLike, domain?: Space): Operator;
  /** Copies a triangle into the space and returns its inverse, which also works in place. */
  sparseSolve(T: SparseTriangle): Operator;
}

/** A view of a space, with the means to give back early what was allocated or loaded through it. */
export interface Scope {
  readonly space: Space;
  /** Calling it again, or after the space has closed, does nothing. */
  release(): void;
}

/** Other spaces on the same back end. */
export interface Views {
  /** A view of this space in another arithmetic. Both share blocks, queue, count and `close`. */
  withArithmetic(arithmetic: Arithmetic): Space;
  /** A view of this space with another sketch, which its views, tails and leaves inherit. */
  withSketch(sketch: Sketch): Space;
  /** A space of another height that shares queue, count and `close`. `sibling` calls it. */
  withRows?(rows: number): Space;
  /** `scopeIn` calls it. */
  openScope?(): Scope;
  /**
   * A space of the same kind with another number of rows, which is not distributed and whose
   * reductions are not counted. It puts small problems on the same kernels.
   */
  openLocal(rows: number): Space;
  /** Runs `work` in a space from `openLocal`, and closes it. */
  withLocal<T>(rows: number, work: (local: Space) => T): T;
}

/**
 * The tall matrices of one problem, and all that may be done with them. Precision, SIMD, threads and
 * the count of reductions belong to the space, so a method is written once for all of them.
 */
export interface Space extends BlockAlgebra, RowParts, Transfers, OperatorLoading, Views {
  /** The back end's id. */
  readonly backend: string;
  /** Calls of `reduce` so far. */
  readonly reductions: number;
  /** The Θ of every randomized method that runs here. Without one, each run draws its default. */
  readonly sketch?: Sketch;

  /** Discards the queue and gives back all memory. Call it in a `finally`. */
  close(): void;
}
