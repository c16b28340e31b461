import type { Arithmetic } from "../arithmetic/arithmetic.js";
import type { Small } from "../small/small.js";
import type { Block } from "./block.js";
import type { RandomSketch } from "./sketch.js";

/** Row numbers that cut a block into leaves: 0 first, the number of rows last, increasing. @internal */
export type LeafBounds = readonly number[];

/** The order in which the R factors of several ranks are merged. @internal */
export type RankTree = "binary" | "butterfly";

/** A small matrix that depends on all rows, and so costs a global reduction. */
export type Ask<Handle = unknown> =
  | {
      readonly kind: "inner";
      readonly X: Block<Handle>;
      readonly Y: Block<Handle>;
      readonly arithmetic: Arithmetic;
    }
  | { readonly kind: "norms"; readonly X: Block<Handle>; readonly arithmetic: Arithmetic }
  | { readonly kind: "rows"; readonly X: Block<Handle>; readonly from: number; readonly to: number }
  | {
      readonly kind: "leafFactors";
      readonly X: Block<Handle>;
      readonly bounds: LeafBounds;
      readonly tree?: RankTree;
    }
  | {
      readonly kind: "sketch";
      readonly X: Block<Handle>;
      readonly sketch: RandomSketch;
      /** Rows before this one count as zero. */
      readonly from: number;
      /** The column of Θ that meets the block's first row; 0 if absent. A rank's share sets it. */
      readonly firstRow?: number;
      readonly arithmetic: Arithmetic;
    };

/** One small matrix for each ask. @internal */
export type Answers<Asks> = { -readonly [K in keyof Asks]: Small };

/** A reduction that is under way. Calling it waits for the answers, and may be done again. */
export type Posted<Asks> = () => Answers<Asks>;

/** Asks for XᴴY. In a finer `arithmetic` than the blocks', every product and sum is that fine. */
export function inner(X: Block, Y: Block, arithmetic: Arithmetic = X.arithmetic): Ask {
  return { kind: "inner", X, Y, arithmetic };
}

/** Asks for the Gram matrix XᴴX. */
export function gram(X: Block, arithmetic?: Arithmetic): Ask {
  return inner(X, X, arithmetic);
}

/** Asks for the 2-norms of the columns, as one row. The squares neither overflow nor underflow. */
export function norms(X: Block, arithmetic: Arithmetic = X.arithmetic): Ask {
  return { kind: "norms", X, arithmetic };
}

/** Asks for rows `from` to `to - 1`. */
export function rowsOf(X: Block, from: number, to: number): Ask {
  return { kind: "rows", X, from, to };
}

/**
 * Factors each leaf of rows by Householder QR, overwrites it with its Q, and asks for the R factors
 * one above the other. A leaf with fewer rows than columns has only that many rows of R, and zeros
 * in its surplus columns. It must be the only ask of its reduction.
 *
 * @param tree - Each leaf lies on one rank, unless it is all rows. That one is factored by TSQR on
 *   this tree of the ranks, binary by default.
 * @internal
 */
export function leafFactors(X: Block, bounds: LeafBounds, tree?: RankTree): Ask {
  return { kind: "leafFactors", X, bounds, tree };
}

/**
 * Where each leaf's R factor starts in the stack that `leafFactors` gives, and the stack's height.
 * @internal
 */
export function stackBounds(bounds: LeafBounds, cols: number): number[] {
  const starts = [0];
  for (let leaf = 1; leaf < bounds.length; leaf++) {
    starts.push(starts[leaf - 1] + Math.min(bounds[leaf] - bounds[leaf - 1], cols));
  }
  return starts;
}
