import {
  type Pass,
  papers,
  pythagoreanPass,
  reorthogonalized,
  type Skeleton,
  skeletonOf,
} from "@orthoblock/core";
import { twice } from "@orthoblock/muscles";

const pythagoreanTwice: Pass = reorthogonalized(pythagoreanPass);

/** BCGS with Pythagorean inner products. The muscle factors the first block only. */
export const bcgsPip: Skeleton = skeletonOf({
  id: "bcgs-pip",
  aliases: ["BCGS-PIP"],
  facts: {
    summary: "BCGS with Pythagorean inner products",
    paper: papers.survey,
    reductions: "1",
    lossOfOrthogonality: "uκ²",
    holdsFor: "uκ² < 1",
  },
  pass: pythagoreanPass,
});

/** BCGS-PIP twice on each block but the first, which the muscle factors once. */
export const bcgsPipIro: Skeleton = skeletonOf({
  id: "bcgs-pip-iro",
  aliases: ["BCGS-PIPI+"],
  facts: {
    summary: "BCGS-PIP, each block but the first reorthogonalized",
    paper: papers.blockStab,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
  pass: pythagoreanTwice,
});

/** As `bcgsPipIro`, but the first block is factored twice too: by CholQR2 if the muscle is CholQR. */
export const bcgsPip2: Skeleton = skeletonOf({
  id: "bcgs-pip2",
  aliases: ["BCGS-PIP2"],
  facts: {
    summary: "BCGS-PIP, every block reorthogonalized",
    paper: papers.twoStage,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
  pass: pythagoreanTwice,
  first: twice,
});
