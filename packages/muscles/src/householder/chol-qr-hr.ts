import {
  type Block,
  cholesky,
  divideBy,
  type Factorization,
  factorByGram,
  gram,
  rowsOf,
  type Space,
} from "@orthoblock/core";
import type { BasisKernel } from "./basis-kernel.js";
import { following, type Hints, householderWithHints, type KernelOptions } from "./hints.js";
import { accepting, type ImplicitFactorization } from "./implicit-q.js";
import { tsqrHints } from "./lu-ar.js";
import {
  type Reconstruction,
  type ReconstructionOptions,
  reconstruction,
} from "./reconstruction.js";

/** The Cholesky factor for the leading `cols` columns, and the top square, in one reduction. */
export function choleskyHints(space: Space, X: Block, cols: number = X.cols): Hints {
  const [G, top] = space.reduce(gram(X.slice(0, cols)), rowsOf(X, 0, X.cols));
  const { R, accepted } = cholesky(G);
  return { R: R.resized(X.cols, X.cols), accepted, top };
}

/** CholQR-HR of B = AR⁻¹, which has replaced A. */
function refined(
  space: Space,
  B: Block,
  { R, accepted }: Factorization,
  options: KernelOptions,
): ImplicitFactorization<BasisKernel> {
  return following(R, householderWithHints(space, B, choleskyHints(space, B, accepted), options));
}

/** Algorithm 13: LU(A − R) with the Cholesky factor of AᴴA. The fastest and least accurate. */
export const cholQrHr: Reconstruction<KernelOptions> = reconstruction(
  {
    id: "cholqr-hr",
    aliases: ["CholQR-HR"],
    summary: "Householder vectors from A and the Cholesky factor of its Gram matrix",
    reductions: 1,
    lossOfOrthogonality: "uκ²",
    holdsFor: "uκ² < 1",
  },
  (space, X, options) => householderWithHints(space, X, choleskyHints(space, X), options),
);

/** Algorithm 12. Its last line must divide by SR₂, not by the final R as printed. */
export const cholQr2Hr: Reconstruction<KernelOptions> = reconstruction(
  {
    id: "cholqr2-hr",
    aliases: ["CholQR2-HR"],
    summary: "Cholesky QR, then CholQR-HR of its Q",
    reductions: 2,
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
  (space, X, options) =>
    refined(space, X, factorByGram(space, X, ...space.reduce(gram(X))), options),
);

/** Algorithm 14: as CholQR2-HR, with the first R from TSQR. */
export const tsqrAr2: Reconstruction<ReconstructionOptions> = reconstruction(
  {
    id: "tsqr-ar2",
    aliases: ["TSQR-AR2"],
    summary: "CholQR-HR of AR⁻¹, with TSQR's R",
    reductions: 2,
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },
  (space, X, options) => {
    const { R, accepted } = tsqrHints(space, X, options);
    let invertible = 0;
    while (invertible < accepted && R.magnitude(invertible, invertible) > 0) invertible++;
    return refined(space, X, divideBy(space, X, accepting(R, invertible)), options);
  },
);
