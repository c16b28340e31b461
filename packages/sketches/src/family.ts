import type { Method, Sketch } from "@orthoblock/core";

/** The subspace to embed: `cols` dimensions among `rows`. */
export interface Shape {
  readonly rows: number;
  readonly cols: number;
}

/** Squared norms in the subspace change by a factor within 1 ± ε, except with probability δ. */
export interface Guarantee {
  readonly epsilon: number;
  readonly delta: number;
}

/** All that determines one sketch of a family. */
export interface Draw extends Shape {
  readonly size: number;
  readonly seed: number;
  readonly stream: number;
  /** What the size was chosen for, if anything. */
  readonly guarantee?: Guarantee;
}

/** A distribution of sketches. `drawSketch` picks one. */
export interface SketchFamily extends Method {
  /** The size that meets a guarantee, or else the default, which rests on experience. */
  sizeFor(shape: Shape, guarantee?: Guarantee): number;
  draw(draw: Draw): Sketch;
}
