import { type Muscle, papers, plainPass, reorthogonalized } from "@orthoblock/core";
import { byColumns } from "./by-columns.js";

/** Classical Gram-Schmidt: each column is projected on all earlier ones at once. */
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

/** CGSI+: each column is projected and normalized twice. */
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
