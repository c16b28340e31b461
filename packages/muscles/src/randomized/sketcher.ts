import {
  type Arithmetic,
  type Block,
  type Muscle,
  type Sketch,
  Small,
  type Space,
  sketchOf,
  sketchSize,
} from "@orthoblock/core";
import { checkSketchSize, drawSketch } from "@orthoblock/sketches";

/** Precision by role, each as a function of the working precision, in which Q is stored and updated. */
export interface Precisions {
  /** Of the sums of a sketch, and of normalizing a block. The working precision by default. */
  readonly sketches?: (working: Arithmetic) => Arithmetic;
  /** Of all work on the sketches. That of the sketches by default. */
  readonly small?: (working: Arithmetic) => Arithmetic;
}

export function defaultSketch(rows: number, cols: number): Sketch {
  return drawSketch({ rows, cols });
}

/** What every method that makes ΘQ orthonormal declares. */
export const sketchOrthonormal: Pick<Muscle, "orthonormal" | "defaultSketch"> = {
  orthonormal: "sketch",
  defaultSketch,
};

/** The Θ for the columns of `X`: the space's, or else the default. */
export function sketchFor(space: Space, X: Block): Sketch {
  const sketch = space.sketch ?? defaultSketch(X.rows, X.cols);
  checkSketchSize(sketchSize(sketch, X.rows), X);
  return sketch;
}

/** A view of the columns `from` to `to - 1`. */
export function columnsOf(M: Small, from: number, to: number = M.cols): Small {
  const words = M.rows * M.arithmetic.words;
  return new Small(M.arithmetic, M.rows, to - from, M.data.subarray(from * words, to * words));
}

/** One sketch, and the precisions, of one run of a method. */
export class Sketcher {
  /** Hands the sketch on to the muscles that run in it. */
  readonly space: Space;
  /** The rows of a sketched block. */
  readonly size: number;
  readonly sums: Arithmetic;
  readonly small: Arithmetic;

  constructor(
    space: Space,
    X: Block,
    precisions: Precisions = {},
    readonly sketch: Sketch = sketchFor(space, X),
  ) {
    this.space = space.withSketch(sketch);
    this.size = sketchSize(sketch, X.rows);
    this.sums = precisions.sketches?.(X.arithmetic) ?? X.arithmetic;
    this.small = precisions.small?.(X.arithmetic) ?? this.sums;
  }

  /** ΘX, in one reduction. */
  of(X: Block): Small {
    return this.space.reduce(sketchOf(X, this.sketch, { arithmetic: this.sums }))[0].in(this.small);
  }
}
