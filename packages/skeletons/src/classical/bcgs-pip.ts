// In these skeletons only the first block sees the muscle.
import {
  atOnce,
  byPythagoras,
  gram,
  type Pass,
  papers,
  passOf,
  pythagoreanPass,
  reorthogonalized,
  type Skeleton,
  skeletonOf,
} from "@orthoblock/core";
import { twice } from "@orthoblock/muscles";
import { doubled } from "@orthoblock/precision";
import { runTwice } from "../run-twice.js";

/** On blocks of one column this is CGS with Ghysels' norm. */
export const bcgsPip: Skeleton = skeletonOf({
  id: "bcgs-pip",
  aliases: ["BCGS-PIP", "CGS-Ghysels"],
  facts: {
    summary: "BCGS with Pythagorean inner products",
    paper: papers.survey,
    reductions: "1",
    lossOfOrthogonality: "uκ²",
    holdsFor: "uκ² < 1",
  },
  pass: pythagoreanPass,
});

export const bcgsPipRo: Skeleton = runTwice(bcgsPip, {
  id: "bcgs-pip-ro",
  aliases: ["BCGS-PIP+"],
  facts: {
    summary: "BCGS-PIP, run twice",
    paper: papers.blockStab,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
});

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
  pass: reorthogonalized(pythagoreanPass),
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
  pass: reorthogonalized(pythagoreanPass),
  first: twice,
});

/** S and X − QS stay in working precision, so the limit on κ² stays too. */
const mixedPass: Pass = passOf(atOnce, {
  ...byPythagoras,
  ask: (X) => gram(X, doubled(X.arithmetic)),
});

export const bcgsPipMp: Skeleton = skeletonOf({
  id: "bcgs-pip-mp",
  aliases: ["BCGS-PIP-MP"],
  facts: {
    summary: "BCGS-PIP with the normalization in doubled precision",
    paper: papers.blockStab,
    reductions: "1",
    lossOfOrthogonality: "uκ²",
    holdsFor: "uκ² < 1",
  },
  pass: mixedPass,
});

export const bcgsPipRoMp: Skeleton = runTwice(bcgsPipMp, {
  id: "bcgs-pip-ro-mp",
  aliases: ["BCGS-PIP+-MP"],
  facts: {
    summary: "BCGS-PIP-MP, run twice",
    paper: papers.blockStab,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
});

export const bcgsPipIroMp: Skeleton = skeletonOf({
  id: "bcgs-pip-iro-mp",
  aliases: ["BCGS-PIPI+-MP"],
  facts: {
    summary: "BCGS-PIP-MP, each block but the first reorthogonalized",
    paper: papers.blockStab,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
  pass: reorthogonalized(mixedPass),
});
