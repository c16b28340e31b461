// The parts of which multigrid is made. Each is a value that holds its own parameters.
import type { Block, CsrMatrix, DenseMatrix, Operator, Space } from "@orthoblock/core";
import type { SetUp } from "./set-up.js";

/** What a level knows of its unknowns. */
export interface Unknowns {
  /** This many neighbouring unknowns belong to one node, and stay together. */
  readonly blockSize: number;
  /** Real columns that A nearly annihilates, and that coarser levels must hold. Ones if absent. */
  readonly nearNullSpace?: DenseMatrix<Float64Array>;
}

/** One level while it is set up. Its arrays are used again afterwards, so a part must not keep them. */
export interface Level extends Unknowns {
  /** 0 for the caller's matrix. */
  readonly depth: number;
  /** Its rows need not be sorted. */
  readonly A: CsrMatrix;
  /** The reciprocals of the diagonal in the field of A, and the roots of their moduli; 0 at a zero. */
  readonly inverseDiagonal: Float64Array;
  readonly scales: Float64Array;
  /** Where the cycle runs on this level, and the product with A there. */
  readonly space: Space;
  readonly operator: Operator;
  /** A diagonal W ≈ A⁻¹, an estimate of ρ(W·A), and the mean of W·diag(A). */
  readonly relaxation: { readonly W: Operator; readonly radius: number; readonly damping: number };
  /** @internal */
  readonly setUp: SetUp;
}

/**
 * Gives −D⁻¹·Ã on the pattern of A, where the real matrix Ã has only the strong entries, and D is its
 * diagonal. A weak entry is 0.
 */
export type Strength = (level: Level) => CsrMatrix;

/** Gives the real prolongation P. The coarser level's matrix is PᵀAP. */
export type Coarsening = (level: Level) => Unknowns & { readonly P: CsrMatrix };

/** Steps towards the solution of A·x = b. With a Hermitian A, `after` must be the adjoint of `before`. */
export interface Smoothing {
  /** If it `starts`, x holds nothing yet and counts as zero. */
  before(b: Block, x: Block, starts: boolean): void;
  after(b: Block, x: Block): void;
}

/** @param spare - A column that it may overwrite at any call. */
export type Smoother = (level: Level, spare: Block) => Smoothing;

/** How often a level is visited for each visit of the one above it, from the entries of both. */
export type Cycle = (entries: number, entriesAbove: number, depth: number) => number;
