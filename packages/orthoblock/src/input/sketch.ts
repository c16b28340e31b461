import { type DrawOptions, type SketchFamily, sketches } from "@orthoblock/sketches";
import { checkCount, checkTolerance, choose } from "./options.js";

/** How the sketch Θ of a randomized method is drawn. */
export interface SketchOptions {
  /** An id or a family; `sparse-sign` by default. */
  readonly sketch?: string | SketchFamily;
  /** The rows of Θ: at least as many as the basis has columns, and by default some 8 times as many. */
  readonly sketchSize?: number;
  /** In place of `sketchSize`: the most by which Θ may change a squared norm, between 0 and 1. */
  readonly epsilon?: number;
  /** The probability that it changes one by more than `epsilon`; 0.001 by default. */
  readonly delta?: number;
  /** 0 by default, so that results repeat. */
  readonly seed?: number;
}

export const SKETCH_KEYS: readonly string[] = ["sketch", "sketchSize", "epsilon", "delta", "seed"];

/** Checks the options, and turns them into those of `drawSketch`. */
export function drawOptionsOf(options: SketchOptions): DrawOptions {
  const { sketch, sketchSize: size, epsilon, delta, seed } = options;
  checkTolerance("epsilon", epsilon);
  checkTolerance("delta", delta);
  checkCount("sketchSize", size, 1);
  checkCount("seed", seed, 0);
  const family = sketch === undefined ? undefined : choose("sketch", sketch, sketches, "draw");
  return { family, size, epsilon, delta, seed };
}

/** Whether the caller asked for a sketch. A seed alone does not, since other things take it too. */
export function asksForSketch({ family, size, epsilon, delta }: DrawOptions): boolean {
  return (family ?? size ?? epsilon ?? delta) !== undefined;
}
