import { barePass, type Muscle, type Pass, papers, Small } from "@orthoblock/core";
import { byColumns } from "./by-columns.js";

const modifiedPass: Pass = (space, Q, X, muscle) => {
  const S = new Small(space.arithmetic, Q.cols, X.cols);
  for (let k = 0; k < Q.cols; k++) S.place(k, 0, barePass(space, Q.column(k), X, muscle).S);
  const { R, accepted } = muscle.factor(space, X);
  return { S, D: R, accepted };
};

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
  modifiedPass,
);
