import type { Method, Sketch } from "@orthoblock/core";
import { gaussianSketch } from "./dense.js";
import type { Guarantee, SketchFamily } from "./family.js";
import { countSketch } from "./sparse.js";

/** What each of two stages must meet for their product to meet `guarantee`. */
function halved(guarantee?: Guarantee): Guarantee | undefined {
  return guarantee && { epsilon: Math.sqrt(1 + guarantee.epsilon) - 1, delta: guarantee.delta / 2 };
}

/**
 * One sketch after another, in one reduction: a fast `first` of its own size, then a short `second`.
 * A first stage that would not shorten the vectors is left out.
 */
export function sketchThen(
  first: SketchFamily,
  second: SketchFamily,
  method: Method = { id: `${first.id}-${second.id}` },
): SketchFamily {
  return {
    ...method,
    sizeFor: (shape, guarantee) => second.sizeFor(shape, halved(guarantee)),
    draw(draw): Sketch {
      const guarantee = halved(draw.guarantee);
      const between = Math.max(first.sizeFor(draw, guarantee), draw.size);
      // Streams are numbered as a binary tree, so nested sequences share none.
      const stage = (k: number): number => (2 * draw.stream + k) >>> 0;
      const last = { ...draw, guarantee, stream: stage(2) };
      if (between >= draw.rows) return second.draw(last);
      return {
        kind: "sequence",
        first: first.draw({ ...draw, guarantee, size: between, stream: stage(1) }),
        second: second.draw({ ...last, rows: between }),
      };
    },
  };
}

/** As short as a Gaussian sketch and, on very tall matrices, nearly as fast as CountSketch. */
export const countThenGaussian: SketchFamily = sketchThen(countSketch, gaussianSketch, {
  id: "countsketch-gaussian",
  aliases: ["multisketch"],
  facts: { summary: "CountSketch, then a Gaussian sketch of its result", reductions: "1" },
});
