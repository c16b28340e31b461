import { Small } from "@orthoblock/core";
import { reconstructed, yamamotoForm } from "./from-explicit-q.js";
import { following, withKernel } from "./hints.js";
import { modifiedLu } from "./modified-lu.js";
import {
  type Reconstruction,
  type ReconstructionOptions,
  reconstruction,
} from "./reconstruction.js";
import { tsqrTopLast } from "./top-last.js";
import type { TsqrOptions } from "./trees.js";
import { tsqrWith } from "./tsqr.js";

/** Algorithm 9: TSQR forms its Q, whose modified LU factorization gives the Householder vectors. */
export const tsqrHrSimple: Reconstruction<ReconstructionOptions> = reconstruction(
  {
    id: "tsqr-hr-simple",
    aliases: ["TSQR-HR-simple"],
    summary: "Householder vectors reconstructed from TSQR's explicit Q",
    reductions: 2,
    lossOfOrthogonality: "u",
    holdsFor: "any κ",
  },
  (space, X, options) => reconstructed(tsqrWith(options), options)(space, X),
);

/** Algorithm 10: only the top square of Q is formed, and the way down the tree gives Y at once. */
export const tsqrHr: Reconstruction<ReconstructionOptions> = reconstruction(
  {
    id: "tsqr-hr",
    aliases: ["TSQR-HR"],
    summary: "Householder vectors reconstructed on the way down TSQR's tree",
    reductions: 1,
    lossOfOrthogonality: "u",
    holdsFor: "any κ",
  },
  (space, X, options) => {
    const { arithmetic, cols } = X;
    const I = Small.identity(arithmetic, cols);
    const { R, accepted, Q1, finish } = tsqrTopLast(space, X, options);
    const lu = modifiedLu(Q1.resized(cols, accepted)); // Q₁ − S = Y₁U
    finish(lu.L.resized(cols, cols), I.copy().place(0, 0, lu.U)); // Y₂ = Q₂U⁻¹
    return following(R, withKernel(space, X, lu, I, options));
  },
);

/** Section 3.3: TSQR's Q, less a sign matrix, is itself a basis. Its top and its kernel are dense. */
export const yamamoto: Reconstruction<TsqrOptions> = reconstruction(
  {
    id: "yamamoto",
    aliases: ["Yamamoto"],
    form: "yamamoto",
    summary: "Yamamoto's basis-kernel form of TSQR's Q",
    reductions: 1,
    lossOfOrthogonality: "u, observed",
    holdsFor: "any κ",
  },
  (space, X, options) => {
    const { R, accepted, Q1, finish } = tsqrTopLast(space, X, options);
    finish(Q1, Small.identity(X.arithmetic, X.cols));
    return yamamotoForm(space, X, { R, accepted, top: Q1 });
  },
);
