import { factorByGram, gram, type Muscle, papers, Small, spectralNorm } from "@orthoblock/core";
import { inSequence } from "../in-sequence.js";
import { cholQr2 } from "./chol-qr.js";

/** G + σI for the Gram matrix of `rows` rows, with a σ for which Cholesky cannot fail. */
export function shifted(G: Small, rows: number): Small {
  const { arithmetic, cols: s } = G;
  const epsilon = 2 * arithmetic.unitRoundoff;
  // ‖X‖₂² is taken from G, which saves a reduction.
  const sigma = 11 * (rows * s + s * (s + 1)) * epsilon * spectralNorm(G, 1e-3);
  return G.plus(Small.identity(arithmetic, s).scaled(arithmetic.from(sigma)));
}

/** Leaves a Q that is not orthonormal, but better conditioned than X. */
const shiftedStep: Muscle = {
  id: "sh-cholqr",
  factor: (space, X) => factorByGram(space, X, shifted(...space.reduce(gram(X)), X.rows)),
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
