export { applySketch, type Entries } from "./arrays.js";
export { sketches } from "./catalogue.js";
export { distortion, distortionBound, sketchedLoss, sketchedResidual } from "./certificates.js";
export { gaussianSketch, rademacherSketch } from "./dense.js";
export { checkSketchSize, type DrawOptions, drawSketch } from "./draw.js";
export type { Draw, Guarantee, Shape, SketchFamily } from "./family.js";
export { blockSrht, srht } from "./hadamard.js";
export { countThenGaussian, sketchThen } from "./sequence.js";
export { countSketch, type SparseSignOptions, sparseSign, sparseSignWith } from "./sparse.js";
