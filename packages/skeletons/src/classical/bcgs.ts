import { papers, plainPass, type Skeleton, skeletonOf } from "@orthoblock/core";

/** Block classical Gram-Schmidt. No muscle makes it stable. */
export const bcgs: Skeleton = skeletonOf({
  id: "bcgs",
  aliases: ["BCGS"],
  facts: {
    summary: "Block classical Gram-Schmidt",
    paper: papers.survey,
    reductions: "1 + M",
    lossOfOrthogonality: "uκ^(n−1), conjectured",
    holdsFor: "uκ < 1",
  },
  pass: plainPass,
});
