import { papers } from "@orthoblock/core";
import type { SketchFamily } from "./family.js";
import { gaussianSize, rademacherSize, usualSize } from "./sizes.js";

/** Independent normal entries of variance 1/d. It treats all subspaces alike, and is the slowest. */
export const gaussianSketch: SketchFamily = {
  id: "gaussian",
  facts: {
    summary: "Independent normal entries",
    paper: papers.randomizedGramSchmidt,
    reductions: "1",
  },
  sizeFor: (shape, guarantee) => (guarantee ? gaussianSize(shape, guarantee) : usualSize(shape)),
  draw: ({ size, seed, stream }) => ({ kind: "gaussian", size, seed, stream }),
};

/** Independent entries ±1/√d. */
export const rademacherSketch: SketchFamily = {
  id: "rademacher",
  facts: {
    summary: "Independent random signs",
    paper: papers.randomizedGramSchmidt,
    reductions: "1",
  },
  sizeFor: (shape, guarantee) => (guarantee ? rademacherSize(shape, guarantee) : usualSize(shape)),
  draw: ({ size, seed, stream }) => ({ kind: "rademacher", size, seed, stream }),
};
