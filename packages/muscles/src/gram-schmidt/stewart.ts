import { type Method, type Muscle, papers } from "@orthoblock/core";
import { Replacement, type ReplacementOptions } from "../processes/replacement.js";

/** CGS with selective reorthogonalization, and random replacement of dependent columns. */
export function cgsSrorWith(
  options: ReplacementOptions,
  method: Method = { id: "cgs-sror" },
): Muscle {
  return { ...method, factor: (space, X) => new Replacement(space, options).factor(X) };
}

/** Only a column that vanishes exactly is replaced. */
export const cgsSro: Muscle = cgsSrorWith(
  { tolerance: 0 },
  {
    id: "cgs-sro",
    aliases: ["CGSS+"],
    facts: {
      summary: "CGS with Stewart's selective reorthogonalization",
      paper: papers.survey,
      reductions: "≥ 3s − 2",
      lossOfOrthogonality: "u",
      holdsFor: "uκ < 1",
    },
  },
);

/** The threshold is relative to each column's own norm, so the scale of X does not matter. */
export const cgsSror: Muscle = cgsSrorWith(
  {},
  {
    id: "cgs-sror",
    aliases: ["CGSS+rpl"],
    facts: {
      summary: "CGSS+ that replaces a dependent column by a random one",
      paper: papers.survey,
      reductions: "≥ 3s − 2",
      lossOfOrthogonality: "u",
      holdsFor: "any κ, conjectured",
    },
  },
);
