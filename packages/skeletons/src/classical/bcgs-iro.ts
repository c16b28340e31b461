import {
  barePass,
  papers,
  plainPass,
  pythagoreanPass,
  reorthogonalized,
  type Skeleton,
  skeletonOf,
  unnormalized,
} from "@orthoblock/core";
import { lookAhead } from "./look-ahead.js";

/** BCGSI+. The first block is factored once, so it is only as good as the muscle makes it. */
export const bcgsIro: Skeleton = skeletonOf({
  id: "bcgs-iro",
  aliases: ["BCGSI+", "BCGSI2"],
  facts: {
    summary: "BCGS, each block reorthogonalized",
    paper: papers.survey,
    reductions: "2 + 2M",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },
  pass: reorthogonalized(plainPass),
});

/**
 * BCGSI+ in two reductions: the first pass does not normalize, and the second is Pythagorean.
 */
export const bcgsIro2s: Skeleton = skeletonOf({
  id: "bcgs-iro-2s",
  aliases: ["BCGSI+2S"],
  facts: {
    summary: "BCGSI+ in two reductions",
    paper: papers.blockStab,
    reductions: "2",
    lossOfOrthogonality: "uκ²; u for blocks of one column",
    holdsFor: "uκ² < 1",
  },
  pass: reorthogonalized(barePass, pythagoreanPass),
});

/** As `bcgsIro2s`, with both passes in one reduction. GMRES uses it by default. */
export const bcgsIro1s: Skeleton = lookAhead(
  {
    id: "bcgs-iro-1s",
    aliases: ["BCGSI+1S"],
    facts: {
      summary: "BCGSI+ in one reduction, a block late",
      paper: papers.blockStab,
      reductions: "1",
      lossOfOrthogonality: "uκ²; u for blocks of one column",
      holdsFor: "uκ² < 1",
    },
  },
  unnormalized,
);
