import { type Factorization, type Method, type Muscle, papers } from "@orthoblock/core";
import { tsqr } from "../householder/tsqr.js";
import {
  byCholesky,
  divideBySketch,
  type SketchFactor,
  sketchAndDivide,
} from "./divide-by-sketch.js";
import { Sketcher, sketchOrthonormal } from "./sketcher.js";

interface Variant {
  readonly factorSketch?: SketchFactor;
  /** Takes S = ΘQ in a second reduction, in place of (ΘX)R⁻¹. */
  readonly resketch?: boolean;
}

function sketchedCholQrWith(method: Method, { factorSketch, resketch }: Variant = {}): Muscle {
  return {
    ...method,
    ...sketchOrthonormal,
    factor(space, X): Factorization {
      const sketcher = new Sketcher(space, X);
      const result = divideBySketch(sketcher, X, sketcher.of(X), factorSketch);
      if (!resketch) return result;
      const S = sketcher.of(X.slice(0, result.accepted));
      return { ...result, sketched: { sketch: sketcher.sketch, S } };
    },
  };
}

/** Algorithm 5 of Balabanov and Grigori: R from a Householder QR of ΘX, and Q = XR⁻¹. */
export const rCholQr: Muscle = sketchedCholQrWith({
  id: "rcholqr",
  aliases: ["sketched CholQR", "randomized CholQR", "rCholesky"],
  facts: {
    summary: "R factor of the sketch",
    paper: papers.randomizedBlock,
    reductions: "1",
    lossOfOrthogonality: "uκ",
    holdsFor: "uκ < 1",
  },
});

/** The same Q and R. A skeleton gets the sketch of the Q that was really computed. */
export const rCholQrResketched: Muscle = sketchedCholQrWith(
  {
    id: "rcholqr-resketched",
    facts: {
      ...rCholQr.facts,
      summary: "Sketched Cholesky QR, with Q sketched afresh",
      reductions: "2",
    },
  },
  { resketch: true },
);

export const rCholQrGram: Muscle = sketchedCholQrWith(
  {
    id: "rcholqr-gram",
    facts: {
      ...rCholQr.facts,
      summary: "Cholesky factor of the sketch's Gram matrix",
      lossOfOrthogonality: "uκ²",
      holdsFor: "uκ² < 1",
    },
  },
  { factorSketch: byCholesky },
);

/** Algorithm 6: any muscle, and then sketched Cholesky QR of its Q. */
function thenSketchedCholQr(first: Muscle, method: Method = { id: `${first.id}-rcholqr` }): Muscle {
  return {
    ...method,
    ...sketchOrthonormal,
    factor(space, X): Factorization {
      const sketcher = new Sketcher(space, X);
      return sketchAndDivide(sketcher, X, first.factor(sketcher.space, X));
    },
  };
}

export const rCholQr2: Muscle = thenSketchedCholQr(rCholQr, {
  id: "rcholqr-ro",
  facts: {
    ...rCholQr.facts,
    summary: "Sketched Cholesky QR, run twice",
    reductions: "2",
    lossOfOrthogonality: "u",
  },
});

export const tsqrThenRCholQr: Muscle = thenSketchedCholQr(tsqr, {
  id: "tsqr-rcholqr",
  aliases: ["l2-QR+CholQR"],
  facts: {
    summary: "TSQR, then sketched Cholesky QR",
    paper: papers.randomizedBlock,
    reductions: "2",
    lossOfOrthogonality: "u",
    holdsFor: "any κ",
  },
});
