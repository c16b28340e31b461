import {
  allAtOnce,
  type Factorization,
  factorByGram,
  inner,
  type Muscle,
  papers,
  Small,
  solveUpperAdjoint,
} from "@orthoblock/core";
import { rightLooking } from "../processes/right-looking.js";
import { onColumns } from "./by-columns.js";

/** The arithmetic of `mgs` in another order: each new column is removed from all later ones. */
export const mgsRows: Muscle = onColumns(
  allAtOnce(
    {
      id: "mgs-rows",
      aliases: ["MGSR"],
      facts: {
        summary: "Modified Gram-Schmidt by rows",
        paper: papers.iterated,
        reductions: "2s − 1",
        lossOfOrthogonality: "uκ",
        holdsFor: "uκ < 1",
      },
    },
    rightLooking,
  ),
);

/** As `mgsRows`, with each norm in the reduction of its row of R. */
export const mgsRowsFused: Muscle = {
  id: "mgs-rows-fused",
  facts: {
    summary: "Modified Gram-Schmidt by rows, in one reduction a row",
    paper: papers.parallel,
    reductions: "s",
    lossOfOrthogonality: "uκ",
    holdsFor: "uκ < 1",
  },

  factor(space, X): Factorization {
    const R = new Small(X.arithmetic, X.cols, X.cols);
    for (let j = 0; j < X.cols; j++) {
      const [q, rest] = [X.column(j), X.slice(j + 1)];
      const [products] = space.reduce(inner(q, X.slice(j)));
      const { R: norm, accepted } = factorByGram(space, q, products.resized(1, 1));
      if (accepted === 0) return { R, accepted: j };
      const row = solveUpperAdjoint(norm, products.part(0, 1, 1, rest.cols));
      space.subtractProduct(rest, q, row);
      R.place(j, j, norm.beside(row));
    }
    return { R, accepted: X.cols };
  },
};
