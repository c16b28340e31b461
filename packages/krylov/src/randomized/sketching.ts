import { InputError, type Muscle, type Skeleton, type Space } from "@orthoblock/core";
import { drawSketch, type SketchFamily } from "@orthoblock/sketches";

/** How Θ is drawn for a randomized skeleton or muscle. */
export interface SketchSettings {
  /** Sparse sign by default. */
  readonly sketch?: SketchFamily;
  /** d, the rows of Θ; by default the family's choice for the whole basis. */
  readonly sketchSize?: number;
  /** In place of a size: Θ changes no squared norm by more than ε, but with probability δ. */
  readonly epsilon?: number;
  readonly delta?: number;
  /** 0 by default, so that results repeat. */
  readonly seed?: number;
}

export const SKETCH_OPTIONS: readonly string[] = ["sketch", "sketchSize", "epsilon", "delta"];

/** A view of `space` with one Θ for a basis of `cols` columns, if the methods use one. @internal */
export function withSketchFor(
  space: Space,
  cols: number,
  settings: SketchSettings & { readonly skeleton?: Skeleton; readonly muscle?: Muscle },
): Space {
  const { skeleton, muscle, sketch: family, sketchSize: size, epsilon, delta, seed } = settings;
  const chosen = (family ?? size ?? epsilon ?? delta) !== undefined;
  if (!(skeleton?.defaultSketch || muscle?.defaultSketch)) {
    if (!chosen) return space;
    throw new InputError(
      "sketch, sketchSize, epsilon and delta need a randomized method, skeleton or muscle",
    );
  }
  if (space.sketch && !chosen) return space;
  return space.withSketch(
    drawSketch({ rows: space.rows, cols }, { family, size, epsilon, delta, seed }),
  );
}
