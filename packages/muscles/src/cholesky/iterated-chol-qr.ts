import {
  cholesky,
  type Factorization,
  factorByGram,
  gram,
  type Muscle,
  papers,
  Small,
} from "@orthoblock/core";
import { shifted } from "./shifted-chol-qr.js";

const MOST_ROUNDS: number = 10;

/**
 * Cholesky QR until Q is orthonormal, shifted in the rounds where Cholesky fails. It departs from
 * BlockStab twice. It goes on after a round that leaves ‖I − QᴴQ‖ above 1, as a shifted one does.
 * And it takes each shift from the norm of the current Q, so that the scale of X does not matter.
 */
export const iteratedCholQr: Muscle = {
  id: "iter-cholqr",
  aliases: ["IterCholQR"],
  facts: {
    summary: "Cholesky QR, repeated, and shifted where it fails",
    paper: papers.blockStab,
    reductions: "≥ 1; one more for each round",
    lossOfOrthogonality: "u",
    holdsFor: "any κ, if X has full rank",
  },

  factor(space, X): Factorization {
    const { arithmetic, cols } = X;
    const I = Small.identity(arithmetic, cols);
    const enough = 2 * arithmetic.unitRoundoff * (1 + Math.sqrt(cols));
    let R = I;
    for (let round = 1, before = Number.POSITIVE_INFINITY; ; round++) {
      const [G] = space.reduce(gram(X));
      const loss = G.minus(I).norm();
      // A round from so near I reaches the roundoff, which may lie above `enough`.
      if (loss <= enough || before < 0.1) return { R, accepted: cols };
      const plain = round === MOST_ROUNDS || cholesky(G).accepted === cols;
      const { R: F, accepted } = factorByGram(space, X, plain ? G : shifted(G, X.rows));
      R = F.times(R);
      if (accepted < cols || round === MOST_ROUNDS) return { R, accepted };
      before = loss;
    }
  },
};
