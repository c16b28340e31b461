import type { CsrLike } from "../matrix.js";
import type { Operator, Space } from "../space/space.js";
import type { Method } from "./facts.js";

/** The operator M⁻¹ ≈ A⁻¹. */
export interface ApproximateInverse extends Operator {
  /** Two factors with M⁻¹ = right·left, so that left·A·right ≈ I. */
  readonly split?: { readonly left: Operator; readonly right: Operator };
  /** What a preconditioner that chooses has chosen. */
  readonly method?: string;
  /**
   * Makes it the inverse of a matrix with the same `indptr` and `indices` and other values, keeping what
   * only the pattern decides, and frees what it replaces. If it throws, it stays as it was. Without
   * this, the recipe builds it again.
   */
  refresh?(A: CsrLike): void;
}

/** What a recipe does when each rank is one subdomain. @internal */
export interface PerRank {
  /** Levels of other ranks' rows that extend the subdomain. */
  readonly overlap?: number;
  /** M is diagonal on the rows that other ranks reach within this many edges. */
  readonly rimDepth?: number;
  /** In place of the recipe's own `build`, for the square matrix of one subdomain. */
  build?(space: Space, A: CsrLike, isOnRim: Uint8Array): ApproximateInverse;
}

/** A recipe for an approximate inverse. */
export interface Preconditioner extends Method {
  /**
   * M⁻¹ for a square, valid CSR matrix. It is computed in float64, real or complex, and then rounded
   * to the arithmetic of `space`.
   *
   * @throws InputError if the recipe fails on this matrix, as at a zero pivot.
   */
  build(space: Space, A: CsrLike): ApproximateInverse;
  /** A recipe without it becomes, on several ranks, the local solver of block Jacobi. */
  readonly perRank?: PerRank;
}
