import { barePass, type Muscle, papers, plainPass, reorthogonalized } from "@orthoblock/core";
import { twice } from "../in-sequence.js";
import { lookAhead } from "../processes/look-ahead.js";
import { byColumns, onColumns } from "./by-columns.js";

/**
 * Classical Gram-Schmidt: each column is projected on all earlier ones at once. It often loses uκ²,
 * but that bound belongs to `cgsP`.
 */
export const cgs: Muscle = byColumns(
  {
    id: "cgs",
    aliases: ["CGS"],
    facts: {
      summary: "Classical Gram-Schmidt",
      paper: papers.survey,
      reductions: "2s − 1",
      lossOfOrthogonality: "uκ^(s−1)",
      holdsFor: "uκ < 1",
    },
  },
  plainPass,
);

/** CGS on its own Q. Unlike `cgs2`, it fails where the first run leaves a singular Q. */
export const cgsRo: Muscle = twice(cgs, {
  id: "cgs-ro",
  aliases: ["CGS+"],
  facts: {
    summary: "Classical Gram-Schmidt, run twice",
    paper: papers.survey,
    reductions: "4s − 2",
    lossOfOrthogonality: "u",
    holdsFor: "a first Q of full rank",
  },
});

/** Each column is projected and normalized twice. */
export const cgsIro: Muscle = byColumns(
  {
    id: "cgs-iro",
    aliases: ["CGSI+"],
    facts: {
      summary: "Classical Gram-Schmidt, each column reorthogonalized",
      paper: papers.survey,
      reductions: "4s − 3",
      lossOfOrthogonality: "u",
      holdsFor: "uκ < 1",
    },
  },
  reorthogonalized(plainPass),
);

/** Each column is projected twice, and normalized once. */
export const cgs2: Muscle = byColumns(
  {
    id: "cgs2",
    aliases: ["CGSR"],
    facts: {
      summary: "Classical Gram-Schmidt, each column projected twice",
      paper: papers.cgsRounding,
      reductions: "3s − 2",
      lossOfOrthogonality: "u",
      holdsFor: "uκ < 1",
    },
  },
  reorthogonalized(barePass, plainPass),
);

/** As `cgs2`, with a column's second projection and its norm in the next column's reduction. */
export const cgsIroLs: Muscle = onColumns(
  lookAhead(
    {
      id: "cgs-iro-ls",
      aliases: ["CGSI+LS"],
      facts: {
        summary: "CGSI+ in one reduction a column",
        paper: papers.survey,
        reductions: "s",
        lossOfOrthogonality: "u, conjectured",
        holdsFor: "uκ < 1",
      },
    },
    { first: "waits" },
  ),
);
