import type { Block, Small } from "@orthoblock/core";

/** The correction Z·y, with a column for each start vector. @internal */
export interface Combination {
  readonly Z: Block;
  readonly y: Small;
  /** Set if the right preconditioner has been applied to `Z` already. */
  readonly preconditioned?: boolean;
}

/** The best correction that a cycle has so far. @internal */
export interface Approximation {
  /** For each start vector, the factor by which the cycle believes that the residual has fallen. */
  readonly reductions: readonly number[];
  combination(): Combination;
  /** Its normwise backward error as a solution of the cycle's own system. */
  backwardError?(): number;
}
