import {
  byMuscle,
  columnByColumn,
  type Muscle,
  type Pass,
  papers,
  passOf,
  reorthogonalized,
  unnormalized,
} from "@orthoblock/core";
import { twice } from "../in-sequence.js";
import { byColumns } from "./by-columns.js";

const modified: Pass = passOf(columnByColumn, byMuscle);

/** Modified Gram-Schmidt by columns: each projection sees the result of the one before. */
export const mgs: Muscle = byColumns(
  {
    id: "mgs",
    aliases: ["MGS", "MGSC"],
    facts: {
      summary: "Modified Gram-Schmidt",
      paper: papers.survey,
      reductions: "s(s + 1)/2",
      lossOfOrthogonality: "uκ",
      holdsFor: "uκ < 1",
    },
  },
  modified,
);

export const mgsRo: Muscle = twice(mgs, {
  id: "mgs-ro",
  aliases: ["MGS+"],
  facts: {
    summary: "Modified Gram-Schmidt, run twice",
    paper: papers.survey,
    reductions: "s(s + 1)",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },
});

/** Each column is swept and normalized twice. */
export const mgsIro: Muscle = byColumns(
  {
    id: "mgs-iro",
    aliases: ["MGSI+"],
    facts: {
      summary: "Modified Gram-Schmidt, each column reorthogonalized",
      paper: papers.survey,
      reductions: "s² + s − 1",
      lossOfOrthogonality: "u",
      holdsFor: "uκ < 1",
    },
  },
  reorthogonalized(modified),
);

/** Each column is swept twice, and normalized once. */
export const mgs2: Muscle = byColumns(
  {
    id: "mgs2",
    facts: {
      summary: "Modified Gram-Schmidt, each column swept twice",
      paper: papers.selective,
      reductions: "s²",
      lossOfOrthogonality: "u",
      holdsFor: "uκ < 1",
    },
  },
  reorthogonalized(passOf(columnByColumn, unnormalized), modified),
);
