import { papers, plainPass, type Skeleton, skeletonOf } from "@orthoblock/core";
import { houseQr } from "@orthoblock/muscles";
import { runTwice } from "../run-twice.js";

/** Block classical Gram-Schmidt. No muscle makes it stable. */
export const bcgs: Skeleton = skeletonOf({
  id: "bcgs",
  aliases: ["BCGS", "CGS"],
  facts: {
    summary: "Block classical Gram-Schmidt",
    paper: papers.survey,
    reductions: "1 + M",
    lossOfOrthogonality: "uκ^(n−1), conjectured",
    holdsFor: "uκ < 1",
  },
  pass: plainPass,
});

export const bcgsA: Skeleton = skeletonOf({
  id: "bcgs-a",
  aliases: ["BCGS-A"],
  facts: {
    summary: "BCGS with Householder QR on the first block",
    paper: papers.blockStab,
    reductions: "1 + M",
    lossOfOrthogonality: "uκ^(n−1), as BCGS",
    holdsFor: "uκ < 1",
  },
  pass: plainPass,
  first: () => houseQr,
});

/** It is not enough where the first run leaves a singular Q. */
export const bcgsRo: Skeleton = runTwice(bcgs, {
  id: "bcgs-ro",
  aliases: ["BCGS+"],
  facts: {
    summary: "BCGS, run twice",
    paper: papers.survey,
    reductions: "2 + 2M",
    lossOfOrthogonality: "no bound",
  },
});
