import {
  type Block,
  compose,
  float64,
  gram,
  type Muscle,
  type Sketch,
  Small,
  type Space,
  sketchOf,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { sweep } from "@orthoblock/stability";
import type { Pair } from "../settings/pairs.js";
import type { Conditions, Source, Step } from "./api.js";
import { arithmeticOf, muscleOf, skeletonOf } from "./by-id.js";
import { loadTall } from "./source.js";

/** |I − QᴴQ|, entry by entry. After a breakdown, Q is the columns before it. */
export interface Picture {
  readonly size: number;
  readonly entries: Float64Array;
  /** Whether ΘQ stands in place of Q. */
  readonly sketched: boolean;
}

function gramOf(space: Space, Q: Block, sketch: Sketch | undefined): Small {
  const own = Q.arithmetic;
  const plain = own.field === "complex" ? complex(float64) : float64;
  const arithmetic = own.unitRoundoff > plain.unitRoundoff ? plain : own;
  if (!sketch) return space.reduce(gram(Q, arithmetic))[0];
  const [S] = space.reduce(sketchOf(Q, sketch, { arithmetic }));
  return S.adjointTimes(S);
}

function pictureOf(space: Space, Q: Block, sketch: Sketch | undefined): Picture {
  const G = gramOf(space, Q, sketch);
  const size = Q.cols;
  const E = G.minus(Small.identity(G.arithmetic, size));
  const entries = Float64Array.from({ length: size * size }, (_, k) =>
    E.magnitude(k % size, Math.floor(k / size)),
  );
  return { size, entries, sketched: sketch !== undefined };
}

/** It looks into a sweep of one cell, so its Q is that of the heat map, bit for bit. */
export function picture(request: Conditions & Pair & { source: Source }): Step<Picture>[] {
  const [skeleton, muscle] = [skeletonOf(request.skeleton), muscleOf(request.muscle)];
  const method = skeleton ? compose(skeleton, muscle, { blockSize: request.blockSize }) : muscle;
  const steps: Step<Picture>[] = [];
  const factor: Muscle["factor"] = (space, X) => {
    const result = method.factor(space, X);
    const { accepted, sketched } = result;
    const sketch = method.orthonormal === "sketch" ? (sketched?.sketch ?? space.sketch) : undefined;
    if (accepted > 0)
      steps.push({ value: pictureOf(space, X.slice(0, accepted), sketch), share: 1 });
    return result;
  };
  sweep({
    matrices: [{ id: "X", matrix: loadTall(request.source) }],
    muscles: [{ ...method, factor }],
    precisions: [arithmeticOf(request.precision)],
  });
  return steps;
}
