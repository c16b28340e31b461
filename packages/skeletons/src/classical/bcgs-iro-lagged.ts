// A block's second pass shares its reduction with the next block's first, so blocks are final one late.
import { byMuscle, byPythagoras, papers, type Skeleton } from "@orthoblock/core";
import { houseQr, lookAhead } from "@orthoblock/muscles";
import { doubled } from "@orthoblock/precision";

/** Only the first block sees the muscle. GMRES uses this skeleton by default. */
export const bcgsIro1s: Skeleton = lookAhead({
  id: "bcgs-iro-1s",
  aliases: ["BCGSI+1S", "bcgs-iro-a-1s"],
  facts: {
    summary: "BCGSI+ in one reduction, a block late",
    paper: papers.blockStab,
    reductions: "1",
    lossOfOrthogonality: "uκ²; u for blocks of one column",
    holdsFor: "uκ² < 1",
  },
});

/** It calls no muscle. */
export const bcgsIroLs: Skeleton = lookAhead(
  {
    id: "bcgs-iro-ls",
    aliases: ["BCGSI+LS"],
    facts: {
      summary: "BCGSI+1S with Cholesky QR on the first block",
      paper: papers.survey,
      reductions: "1",
      lossOfOrthogonality: "uκ²; u for blocks of one column",
      holdsFor: "uκ² < 1",
    },
  },
  { first: "waits" },
);

/** The reduction and the second pass are in doubled precision. It calls no muscle. */
export const bcgsIroLsMp: Skeleton = lookAhead(
  {
    id: "bcgs-iro-ls-mp",
    aliases: ["BCGSI+LS-MP"],
    facts: {
      summary: "BCGSI+LS in two precisions",
      paper: papers.blockStab,
      reductions: "1",
      lossOfOrthogonality: "uκ at worst; near u, observed, if each block is well conditioned",
      holdsFor: "uκ < 1",
    },
  },
  { first: "waits", finer: doubled },
);

/** Householder QR factors the first block. It calls no other muscle. */
export const bcgsIroP1s: Skeleton = lookAhead(
  {
    id: "bcgs-iro-p-1s",
    aliases: ["BCGSI+P-1S"],
    facts: {
      summary: "BCGSI+1S with a Pythagorean first pass",
      paper: papers.blockStab,
      reductions: "1",
      lossOfOrthogonality: "u",
      holdsFor: "uκ² < 1",
    },
  },
  { first: houseQr, normalization: byPythagoras },
);

/** Householder QR factors the first block. */
export const bcgsIroP2s: Skeleton = lookAhead(
  {
    id: "bcgs-iro-p-2s",
    aliases: ["BCGSI+P-2S"],
    facts: {
      summary: "BCGSI+1S with the muscle in the first pass",
      paper: papers.blockStab,
      reductions: "1 + M",
      lossOfOrthogonality: "u",
      holdsFor: "uκ < 1",
    },
  },
  { first: houseQr, normalization: byMuscle },
);
