import {
  type Factorization,
  factorByGram,
  gram,
  type Muscle,
  papers,
  Small,
  spectralNorm,
} from "@orthoblock/core";
import { inSequence } from "../in-sequence.js";
import { cholQr2 } from "./chol-qr.js";

/** Leaves a Q that is not orthonormal, but better conditioned than X. */
const shiftedStep: Muscle = {
  id: "sh-cholqr",
  factor(space, X): Factorization {
    const { rows: m, cols: s } = X;
    const [G] = space.reduce(gram(X));
    const epsilon = 2 * G.arithmetic.unitRoundoff;
    // ‖X‖₂² is taken from G, which saves a reduction.
    const shift = 11 * (m * s + s * (s + 1)) * epsilon * spectralNorm(G, 1e-3);
    return factorByGram(
      space,
      X,
      G.plus(Small.identity(G.arithmetic, s).scaled(G.arithmetic.from(shift))),
    );
  },
};

/** Shifted CholQR3: one Cholesky QR of XᴴX + σI, then CholQR2. It is no cure for a singular X. */
export const shiftedCholQr3: Muscle = inSequence(
  {
    id: "sh-cholqr-roro",
    aliases: ["ShCholQR++", "sCholQR3", "shifted-CholQR3"],
    facts: {
      summary: "Shifted Cholesky QR, then CholQR2",
      paper: papers.survey,
      reductions: "3",
      lossOfOrthogonality: "u",
      holdsFor: "uκ√(ms) < 1, for m rows",
    },
  },
  shiftedStep,
  cholQr2,
);
