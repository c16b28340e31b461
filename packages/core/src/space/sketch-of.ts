import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { Small } from "../small/small.js";
import { type Ask, rowsOf } from "./asks.js";
import type { Block } from "./block.js";
import { loadBlock } from "./helpers.js";
import type { Sketch } from "./sketch.js";
import type { CompoundAsk } from "./space.js";

/** @internal */
export interface SketchOfOptions {
  /** Of the sums, and of the answer. That of the block by default. */
  readonly arithmetic?: Arithmetic;
  /** Rows before this one count as zero. */
  readonly from?: number;
}

/**
 * Asks for ΘX.
 *
 * @example
 * const [P, G] = space.reduce(sketchOf(X, sketch), gram(Y)); // one reduction
 */
export function sketchOf(
  X: Block,
  sketch: Sketch,
  options: SketchOfOptions = {},
): Ask | CompoundAsk {
  const { arithmetic = X.arithmetic, from = 0 } = options;
  const leadingRows = (count: number): CompoundAsk => ({
    kind: "compound",
    parts: [rowsOf(X, Math.min(from, count), count)],
    assemble: ([M]) => new Small(arithmetic, count - M.rows, X.cols).above(M.in(arithmetic)),
  });
  switch (sketch.kind) {
    case "identity":
      return leadingRows(X.rows);
    case "keep": {
      const kept = Math.min(sketch.rows, X.rows);
      const rest = sketchOf(X, sketch.rest, { arithmetic, from: Math.max(from, kept) });
      return {
        kind: "compound",
        parts: [leadingRows(kept), rest],
        assemble: ([top, below]) => top.resized(sketch.rows, X.cols).above(below),
      };
    }
    case "sequence":
      return {
        kind: "compound",
        parts: [sketchOf(X, sketch.first, options)],
        assemble: ([P], space) =>
          space.withLocal(P.rows, (local) => {
            const block = loadBlock(local.withArithmetic(arithmetic), P);
            return local.reduce(sketchOf(block, sketch.second))[0];
          }),
      };
    default:
      return { kind: "sketch", X, sketch, from, arithmetic };
  }
}
