import { compose, InputError, type Muscle, type Skeleton, type Sketch } from "@orthoblock/core";
import { houseQr, tsqrThenRCholQr } from "@orthoblock/muscles";
import { type DrawOptions, drawSketch, type Shape } from "@orthoblock/sketches";
import { checkCount, choose } from "../input/options.js";
import { asksForSketch } from "../input/sketch.js";
import { methods } from "../methods.js";
import { auto } from "./auto.js";
import { autoSketch } from "./sketch-step.js";

/** How to choose a QR method. With none of these it is `auto`. */
export interface MethodOptions {
  /** Orthogonalization between blocks: an id or an object. */
  readonly skeleton?: string | Skeleton;
  /**
   * Without a skeleton it factors the whole matrix. With one, the default is `houseqr`, or
   * `tsqr-rcholqr` if the skeleton is randomized.
   */
  readonly muscle?: string | Muscle;
  /** For a skeleton's first block, in place of `muscle`. */
  readonly firstMuscle?: string | Muscle;
  /** Columns in a block, if there is a skeleton; 8 by default. */
  readonly blockSize?: number;
}

export const METHOD_KEYS: readonly string[] = ["skeleton", "muscle", "firstMuscle", "blockSize"];

function muscleOf(choice: string | Muscle | undefined): Muscle | undefined {
  return choice === undefined ? undefined : choose("muscle", choice, methods.muscles, "factor");
}

export function methodOf(options: MethodOptions): Muscle {
  const { skeleton, blockSize = 8 } = options;
  checkCount("blockSize", blockSize, 1);
  const [muscle, firstMuscle] = [options.muscle, options.firstMuscle].map(muscleOf);
  if (skeleton === undefined) {
    if (firstMuscle)
      throw new InputError("a first muscle needs a skeleton, whose first block it factors");
    return muscle ?? auto;
  }
  const between = choose("skeleton", skeleton, methods.skeletons, "start");
  const usual = between.defaultSketch ? tsqrThenRCholQr : houseQr;
  const composed = compose(between, muscle ?? usual, { blockSize, firstMuscle });
  return firstMuscle ? { ...composed, id: `${composed.id} (first ${firstMuscle.id})` } : composed;
}

/** The Θ with which `method` factors a matrix of this shape, if it takes one. */
export function sketchFor(
  method: Muscle,
  { rows, cols }: Shape,
  options: DrawOptions,
): Sketch | undefined {
  const shape = { rows, cols: Math.min(rows, cols) };
  if (method === auto) return autoSketch(shape, options);
  if (method.defaultSketch) return drawSketch(shape, options);
  if (!asksForSketch(options)) return undefined;
  throw new InputError(
    `${method.id} takes no sketch; choose a randomized muscle or skeleton, such as rgs or rbgs`,
  );
}
