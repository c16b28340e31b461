import { type Factorization, type Muscle, papers, Small } from "@orthoblock/core";
import { columnsOf, sketchOrthonormal } from "../sketcher.js";
import { RandomizedReflectors } from "./reflectors.js";

/**
 * Algorithm 5: a Householder QR of ΨX, and then the tall reflectors from one triangular solve,
 * X₂ = U₂M. M is recorded as the small QR goes, which is more stable than the printed formula for it.
 */
export const reconstructedRhqr: Muscle = {
  id: "rhqr-reconstructed",
  aliases: ["reconstructRHQR"],
  facts: {
    summary: "RHQR from one sketch, by reconstructing the reflectors",
    paper: papers.randomizedHouseholder,
    reductions: "1",
    lossOfOrthogonality: "uκ",
    holdsFor: "uκ < 1",
  },
  ...sketchOrthonormal,

  factor(space, X): Factorization {
    const reflectors = new RandomizedReflectors(space, X);
    const { form, rule, sketcher } = reflectors;
    const Z = sketcher.of(X);
    const M = new Small(X.arithmetic, X.cols, X.cols);
    for (let j = 0; j < X.cols; j++) {
      const column = columnsOf(Z, j, j + 1);
      const c = form.weights(column, 0, j);
      const z = column.minus(columnsOf(form.V, 0, j).times(c));
      const H = rule(form.takeTop(z), j);
      if (!(H && z.isFinite() && Number.isFinite(X.arithmetic.magnitude(H.divisor)))) break;
      form.append(H);
      M.place(0, j, c).set(j, j, H.divisor);
    }
    const U = X.slice(0, form.count);
    space.solveRight(U, M.resized(U.cols, U.cols));
    space.setRows(U, 0, form.V.resized(X.cols, U.cols));
    return reflectors.finish();
  },
};
