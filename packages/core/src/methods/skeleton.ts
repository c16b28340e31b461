import { Small } from "../small/small.js";
import type { Block } from "../space/block.js";
import type { Space } from "../space/space.js";
import type { Method } from "./facts.js";
import type { Muscle, Orthonormal, Sketched } from "./muscle.js";

/**
 * A change to provisional columns. The `T.cols` columns from column `from` on, as they were, equal
 * the leading `T.rows` columns of the basis, as they now are, times `T`.
 */
export interface Correction {
  readonly from: number;
  readonly T: Small;
}

/** The state of the basis after a call of a process. */
export interface Progress {
  /** Leading columns that are usable. Fewer than were pushed is a breakdown at this column. */
  readonly columns: number;
  /** Leading columns that will not change again. The other usable ones are provisional. */
  readonly final: number;
  /** Present if this call changed columns of earlier pushes. */
  readonly correction?: Correction;
}

/** The outcome of pushing a block. */
export interface Pushed extends Progress {
  /**
   * The block as it was equals the basis as it now is, up to the block's end, times this matrix.
   * After a breakdown that holds for the usable columns and, up to its remainder, for the next.
   */
  readonly coefficients: Small;
}

/** One run of a skeleton over the columns of a basis, from left to right and in place. */
export interface Process {
  /** Orthogonalizes the `width` columns that follow the usable ones. Widths may vary. */
  push(width: number): Pushed;
  /** Makes every usable column final. */
  flush(): Progress;
  /** Θ and the sketch of the final columns, from a randomized process. It costs no reduction. */
  sketched?(): Sketched;
  /** Releases the blocks of a process that allocates some. Its driver calls it last. */
  close?(): void;
}

/** The muscles that a process calls. */
export interface Muscles {
  readonly muscle: Muscle;
  /** For the first block, in place of the skeleton's own choice. */
  readonly firstMuscle?: Muscle;
}

/** Orthogonalization between blocks. */
export interface Skeleton extends Method, Pick<Muscle, "defaultSketch"> {
  /** Set if it does not depend on the muscle. See `orthonormalOf`. */
  readonly orthonormal?: Orthonormal;
  /** Set if no column is usable as a Krylov vector before the flush. Solvers refuse these. */
  readonly needsAllColumns?: boolean;
  /** Set if the muscle may get a singular block, and break down, though X is well conditioned. */
  readonly passesSingularBlocks?: boolean;
  start(space: Space, basis: Block, muscles: Muscles): Process;
}

/** What skeleton∘muscle makes orthonormal. Ordinary projections need orthonormal blocks. @internal */
export function orthonormalOf(skeleton: Skeleton, { muscle, firstMuscle }: Muscles): Orthonormal {
  const ordinary = [muscle, firstMuscle].every(
    (each) => (each?.orthonormal ?? "columns") === "columns",
  );
  return skeleton.orthonormal ?? (ordinary ? "columns" : "none");
}

/** Rewrites coordinates in the basis as it was as coordinates in the basis as it now is. */
export function corrected(coordinates: Small, correction: Correction | undefined): Small {
  if (!correction) return coordinates;
  const { from, T } = correction;
  const { arithmetic, cols } = coordinates;
  const rows = Math.max(coordinates.rows, T.rows, from + T.cols);
  const moved = T.times(coordinates.part(from, 0, T.cols, cols));
  const kept = coordinates.resized(rows, cols).place(from, 0, new Small(arithmetic, T.cols, cols));
  return kept.plus(moved.resized(rows, cols));
}
