import {
  type Block,
  cholesky,
  type Factorization,
  gram,
  type Method,
  type Muscle,
  papers,
  type Space,
} from "@orthoblock/core";
import { cholQr } from "../cholesky/chol-qr.js";
import { inSequence } from "../in-sequence.js";
import { rgs } from "./gram-schmidt/rgs.js";
import { rCholQr } from "./sketched-chol-qr.js";

/**
 * Remark 2.1 of Balabanov and Grigori. A randomized muscle leaves κ(Q) near 2, so one Cholesky QR
 * makes Q itself orthonormal.
 */
export function thenCholQr(first: Muscle, method: Method = { id: `${first.id}-cholqr` }): Muscle {
  return { ...inSequence(method, first, cholQr), defaultSketch: first.defaultSketch };
}

/**
 * The same pass with Q left as it is, which saves half of its work: the orthonormal basis is QR⁻¹ for
 * the returned R, which a caller applies to its small coefficients.
 */
export function implicitPostPass(space: Space, Q: Block): Factorization {
  return cholesky(...space.reduce(gram(Q)));
}

/** The work of CholQR2 less one Gram matrix, for a κ up to 1/u in place of its root. */
export const rCholQrThenCholQr: Muscle = thenCholQr(rCholQr, {
  id: "rcholqr-cholqr",
  facts: {
    summary: "Sketched Cholesky QR, then Cholesky QR",
    paper: papers.randomizedBlock,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },
});

export const rgsThenCholQr: Muscle = thenCholQr(rgs, {
  id: "rgs-cholqr",
  facts: {
    ...rCholQrThenCholQr.facts,
    summary: "Randomized Gram-Schmidt, then Cholesky QR",
    reductions: "2s",
  },
});
