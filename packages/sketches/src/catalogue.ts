import { gaussianSketch, rademacherSketch } from "./dense.js";
import type { SketchFamily } from "./family.js";
import { blockSrht, srht } from "./hadamard.js";
import { countThenGaussian } from "./sequence.js";
import { countSketch, sparseSign } from "./sparse.js";

/** Every family of this package, the default first. */
export const sketches: readonly SketchFamily[] = [
  sparseSign,
  countSketch,
  srht,
  blockSrht,
  rademacherSketch,
  gaussianSketch,
  countThenGaussian,
];
