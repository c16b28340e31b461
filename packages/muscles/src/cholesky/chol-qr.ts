import { factorByGram, gram, type Muscle, papers } from "@orthoblock/core";
import { twice } from "../in-sequence.js";

/** Cholesky QR: 2ms² flops for an m×s block. It breaks down where a pivot is not positive. */
export const cholQr: Muscle = {
  id: "cholqr",
  aliases: ["CholQR"],
  facts: {
    summary: "Cholesky factor of the Gram matrix",
    paper: papers.survey,
    reductions: "1",
    lossOfOrthogonality: "uκ²",
    holdsFor: "uκ² < 1",
  },
  factor: (space, X) => factorByGram(space, X, ...space.reduce(gram(X))),
};

/** Cholesky QR run twice. The queue fuses it into three passes over memory. */
export const cholQr2: Muscle = twice(cholQr, {
  id: "cholqr-ro",
  aliases: ["CholQR2", "CholQR+"],
  facts: {
    summary: "Cholesky QR, run twice",
    paper: papers.survey,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
});
