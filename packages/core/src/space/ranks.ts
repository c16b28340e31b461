// What the packages know of a cluster. @orthoblock/mpi implements it.
import type { CsrLike } from "../matrix.js";
import type { ApproximateInverse, Preconditioner } from "../methods/preconditioner.js";
import type { Small } from "../small/small.js";
import type { LeafBounds } from "./asks.js";
import type { Block } from "./block.js";
import type { Space } from "./space.js";

/** A space of which each rank holds a range of rows. */
export interface SpreadSpace extends Space {
  readonly ranks: Ranks;
  /**
   * Whether any rank voted yes before the last reduction. The answer is the same on all ranks and
   * costs no message, so a wish of one of them can steer them all. A yes is reported once.
   */
  vote(yes: boolean): boolean;
  /** The block of which `own`, a block of the local space, is this rank's share. */
  lift(own: Block): Block;
  /** M⁻¹ for the matrix of which `A` is this rank's rows. Each rank builds on its own subdomain. */
  precondition(recipe: Preconditioner, A: CsrLike): ApproximateInverse;
}

export interface SpreadOptions {
  /** Called after each reduction with their number so far. */
  readonly onReduction?: (reductions: number) => void;
  /** Values that must be the same on all ranks, by the names that an error calls them. */
  readonly agreed?: Readonly<Record<string, unknown>>;
}

/** Processes that run one program. All of them must make the same calls in the same order. */
export interface Ranks {
  readonly rank: number;
  readonly size: number;
  /** This rank's part of its machine's cores. */
  readonly threads: number;

  /** The space whose rows are those of each rank's `local`, in the order of the ranks. */
  spread(local: Space, options?: SpreadOptions): SpreadSpace;
  /** The sum of each rank's `values`, with the same bits on all of them. */
  sum(values: Float64Array): Float64Array;
  /** As `sum`, in the arithmetic of `M`. */
  sumMatrices(M: Small): Small;
  /** Each rank's `values`, which are equally long, one after the other. */
  gather(values: Float64Array): Float64Array;
  /**
   * Runs `work`. A `BreakdownError` arises on all ranks alike, and is thrown. Any other error would
   * leave the other ranks waiting, so it ends the job with its message and exit status 2.
   */
  together<T>(work: () => T): T;
}

/** Whether several ranks hold the rows of `space`. @internal */
export function isSpread(space: Space): boolean {
  return space.cuts.length > 2;
}

/** The same leaves, cut again wherever one would lie on two ranks. */
export function cutAtRanks({ cuts }: Space, bounds: LeafBounds): LeafBounds {
  const inside = cuts.filter((cut) => cut > bounds[0] && cut < bounds[bounds.length - 1]);
  return inside.length === 0 ? bounds : [...new Set([...bounds, ...inside])].sort((a, b) => a - b);
}
