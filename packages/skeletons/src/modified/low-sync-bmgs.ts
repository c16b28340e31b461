// A muscle's T must be of the skeleton's kind: MGS-SVL or -CWY in BMGS-SVL, MGS-LTS or -ICWY in BMGS-LTS.
import { blockwise, type Method, papers, type Skeleton } from "@orthoblock/core";
import {
  correctedStep,
  inverseOfTriangle,
  LaggedMgs,
  TFactor,
  type TKind,
  triangle,
} from "@orthoblock/muscles";

function correctedBy(kind: TKind, method: Method): Skeleton {
  return blockwise(method, (space, muscles) =>
    correctedStep(space, muscles, new TFactor(kind, space.arithmetic)),
  );
}

/** Only the last block sees the muscle. The others are factored by Cholesky. */
function laggedBy(kind: TKind, method: Method): Skeleton {
  return {
    ...method,
    start: (space, basis, muscles) =>
      new LaggedMgs(space, basis, new TFactor(kind, space.arithmetic), muscles),
  };
}

export const bmgsSvl: Skeleton = correctedBy(inverseOfTriangle, {
  id: "bmgs-svl",
  aliases: ["BMGS-SVL"],
  facts: {
    summary: "BMGS as one projection, corrected by a product with T",
    paper: papers.survey,
    reductions: "2 + M",
    lossOfOrthogonality: "uκ",
    holdsFor: "uκ < 1",
  },
});

export const bmgsLts: Skeleton = correctedBy(triangle, {
  id: "bmgs-lts",
  aliases: ["BMGS-LTS"],
  facts: {
    summary: "BMGS as one projection, corrected by a solve with T",
    paper: papers.survey,
    reductions: "2 + M",
    lossOfOrthogonality: "uκ, conjectured",
    holdsFor: "uκ < 1",
  },
});

export const bmgsCwy: Skeleton = laggedBy(inverseOfTriangle, {
  id: "bmgs-cwy",
  aliases: ["BMGS-CWY", "one-sync-MGS"],
  facts: {
    summary: "BMGS-SVL in one reduction, a block late",
    paper: papers.survey,
    reductions: "1",
    lossOfOrthogonality: "uκ² at worst, uκ at best; uκ for blocks of one column",
    holdsFor: "uκ² < 1",
  },
});

export const bmgsIcwy: Skeleton = laggedBy(triangle, {
  id: "bmgs-icwy",
  aliases: ["BMGS-ICWY"],
  facts: {
    summary: "BMGS-LTS in one reduction, a block late",
    paper: papers.survey,
    reductions: "1",
    lossOfOrthogonality: "uκ² at worst, uκ at best; uκ for blocks of one column",
    holdsFor: "uκ² < 1",
  },
});
