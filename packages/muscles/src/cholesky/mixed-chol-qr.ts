import {
  cholesky,
  divideBy,
  type Factorization,
  gram,
  type Muscle,
  papers,
} from "@orthoblock/core";
import { doubled } from "@orthoblock/precision";
import { inSequence, twice } from "../in-sequence.js";
import { cholQr } from "./chol-qr.js";

/** The Gram matrix and its factor are in doubled precision throughout. Only R is rounded. */
export const mixedCholQr: Muscle = {
  id: "mcholqr",
  aliases: ["mCholQR"],
  facts: {
    summary: "Cholesky QR with the Gram matrix in doubled precision",
    paper: papers.mixedGramSchmidt,
    reductions: "1",
    lossOfOrthogonality: "uκ",
    holdsFor: "uκ < 1",
  },

  factor(space, X): Factorization {
    const { R, accepted } = cholesky(...space.reduce(gram(X, doubled(X.arithmetic))));
    return divideBy(space, X, { R: R.in(X.arithmetic), accepted });
  },
};

export const mixedCholQr2: Muscle = twice(mixedCholQr, {
  id: "mcholqr-ro",
  aliases: ["mCholQR2"],
  facts: {
    summary: "Mixed-precision Cholesky QR, run twice",
    paper: papers.mixedGramSchmidt,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },
});

/** The first Q is well conditioned, so the second run needs no doubled precision. */
export const mixedThenCholQr: Muscle = inSequence(
  {
    id: "mcholqr-cholqr",
    aliases: ["mCholQR1.5"],
    facts: {
      summary: "Mixed-precision Cholesky QR, then Cholesky QR",
      paper: papers.mixedGramSchmidt,
      reductions: "2",
      lossOfOrthogonality: "u",
      holdsFor: "uκ < 1",
    },
  },
  mixedCholQr,
  cholQr,
);
