import {
  allAtOnce,
  blockByBlock,
  byMuscle,
  columnByColumn,
  type Pass,
  papers,
  passOf,
  reorthogonalized,
  type Skeleton,
  skeletonOf,
} from "@orthoblock/core";
import { rightLooking } from "@orthoblock/muscles";

const modified: Pass = passOf(blockByBlock, byMuscle);

/** Its bound needs a muscle that loses O(u). With MGS it is uκ². */
export const bmgs: Skeleton = skeletonOf({
  id: "bmgs",
  aliases: ["BMGS", "MGS"],
  facts: {
    summary: "Block modified Gram-Schmidt",
    paper: papers.survey,
    reductions: "k + M",
    lossOfOrthogonality: "uκ",
    holdsFor: "uκ < 1",
  },
  pass: modified,
});

/** The arithmetic of `bmgs` in another order: each new block is removed from all later ones. */
export const bmgsRight: Skeleton = allAtOnce(
  {
    id: "bmgs-right",
    facts: {
      summary: "BMGS, right-looking",
      paper: papers.mixedGramSchmidt,
      reductions: "1 + M",
      lossOfOrthogonality: "uκ",
      holdsFor: "uκ < 1",
    },
  },
  rightLooking,
);

export const bmgsIro: Skeleton = skeletonOf({
  id: "bmgs-iro",
  aliases: ["2×MGS"],
  facts: {
    summary: "BMGS, each block reorthogonalized",
    paper: papers.caGmres,
    reductions: "2k + 2M",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },
  pass: reorthogonalized(modified),
});

export const bmgsByColumns: Skeleton = skeletonOf({
  id: "bmgs-columns",
  facts: {
    summary: "Each block against one earlier column at a time",
    paper: papers.caGmres,
    reductions: "ks + M",
    lossOfOrthogonality: "no bound",
  },
  pass: passOf(columnByColumn, byMuscle),
});
