import {
  barePass,
  type Pass,
  papers,
  plainPass,
  pythagoreanPass,
  reorthogonalized,
  type Skeleton,
  skeletonOf,
} from "@orthoblock/core";
import { cholQr, houseQr } from "@orthoblock/muscles";

const bothNormalized: Pass = reorthogonalized(plainPass);
const lastNormalized: Pass = reorthogonalized(barePass, plainPass);

/** The first block is factored once, so it is only as good as the muscle makes it. */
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
  pass: bothNormalized,
});

export const bcgsIroA: Skeleton = skeletonOf({
  id: "bcgs-iro-a",
  aliases: ["BCGSI+A"],
  facts: {
    summary: "BCGSI+ with Householder QR on the first block",
    paper: papers.blockStab,
    reductions: "2 + 2M",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },
  pass: bothNormalized,
  first: () => houseQr,
});

/** The first pass leaves a well-conditioned block, so Cholesky QR is enough in the second. */
export const bcgs2: Skeleton = skeletonOf({
  id: "bcgs2",
  facts: {
    summary: "BCGSI+ with Cholesky QR in the second pass",
    paper: papers.twoStage,
    reductions: "3 + M",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },

  pass: reorthogonalized(plainPass, (space, Q, X) => plainPass(space, Q, X, cholQr)),
});

/** On blocks of one column this is CGS2. */
export const bcgsIro3s: Skeleton = skeletonOf({
  id: "bcgs-iro-3s",
  aliases: ["BCGSI+3S", "CGS2", "CGSR"],
  facts: {
    summary: "BCGSI+ without the first normalization",
    paper: papers.blockStab,
    reductions: "2 + M",
    lossOfOrthogonality: "uκ² at worst; u for blocks of one column",
    holdsFor: "uκ < 1",
  },
  pass: lastNormalized,
});

export const bcgsIroA3s: Skeleton = skeletonOf({
  id: "bcgs-iro-a-3s",
  aliases: ["BCGSI+A-3S"],
  facts: {
    summary: "BCGSI+3S with Householder QR on the first block",
    paper: papers.blockStab,
    reductions: "2 + M",
    lossOfOrthogonality: "uκ² at worst, as BCGSI+3S",
    holdsFor: "uκ < 1",
  },
  pass: lastNormalized,
  first: () => houseQr,
});

/** The first pass does not normalize, and the second is Pythagorean. Only the first block sees the muscle. */
export const bcgsIro2s: Skeleton = skeletonOf({
  id: "bcgs-iro-2s",
  aliases: ["BCGSI+2S", "bcgs-iro-a-2s"],
  facts: {
    summary: "BCGSI+ in two reductions",
    paper: papers.blockStab,
    reductions: "2",
    lossOfOrthogonality: "uκ²; u for blocks of one column",
    holdsFor: "uκ² < 1",
  },
  pass: reorthogonalized(barePass, pythagoreanPass),
});
