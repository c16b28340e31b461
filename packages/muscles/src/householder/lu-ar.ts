import { type Block, eliminateColumn, householderQr, Small, type Space } from "@orthoblock/core";
import { BasisKernel } from "./basis-kernel.js";
import { type Hints, householderWithHints } from "./hints.js";
import { accepting } from "./implicit-q.js";
import {
  type Reconstruction,
  type ReconstructionOptions,
  reconstruction,
} from "./reconstruction.js";
import { range } from "./stacks.js";
import { tsqrTopLast } from "./top-last.js";
import type { TsqrOptions } from "./trees.js";

/** TSQR's R and the top square, in one reduction. TSQR works on a copy, so X is unchanged. */
export function tsqrHints(space: Space, X: Block, options: TsqrOptions): Hints {
  const copy = space.withArithmetic(X.arithmetic).allocate(X.cols);
  try {
    space.copy(copy, X);
    const { R, accepted, A1 } = tsqrTopLast(space, copy, options);
    return { R, accepted, top: A1 };
  } finally {
    space.release(copy);
  }
}

/** The permutation that Householder QR with column pivoting chooses for a square matrix. */
function pivoting(R: Small): Small {
  const { arithmetic, cols } = R;
  const P = Small.identity(arithmetic, cols);
  const rest = R.copy();
  for (let j = 0; j < cols; j++) {
    const norms = range(j, cols).map((k) => rest.part(j, k, cols - j, 1).norm());
    const pivot = j + norms.reduce((best, norm, k) => (norm > norms[best] ? k : best), 0);
    for (const M of [rest, P]) {
      const displaced = M.part(0, j, cols, 1);
      M.place(0, j, M.part(0, pivot, cols, 1)).place(0, pivot, displaced);
    }
    eliminateColumn(rest, j);
  }
  return P;
}

/** Section 4.4.1: the modified LU factorization of A − R, with TSQR's R. It is not stable. */
export const luAr: Reconstruction<ReconstructionOptions> = reconstruction(
  {
    id: "lu-ar",
    aliases: ["LU(A-R)", "LU(A−R)", "TSQR-AR"],
    summary: "Householder vectors from the LU factorization of A − R",
    reductions: 1,
    lossOfOrthogonality: "uκ, observed",
    holdsFor: "uκ < 1",
  },
  (space, X, options) => householderWithHints(space, X, tsqrHints(space, X, options), options),
);

/**
 * LU(AP − R̃), where RP = Q̃R̃ is the column-pivoted QR factorization of TSQR's R. The reflectors are
 * those of AP. Q̃ᴴ is folded into S, so that A = QR with the triangular R and no permutation.
 * T comes from Y by default: from U it loses uκ of orthogonality, with or without pivoting.
 */
export const luArPivoted: Reconstruction<ReconstructionOptions> = reconstruction(
  {
    id: "lu-ar-pivoted",
    aliases: ["Pivoted-LU(A-R)"],
    summary: "LU(A − R) after column pivoting on R",
    reductions: 1,
    lossOfOrthogonality: "u; the residual has no bound",
    holdsFor: "any κ",
  },
  (space, X, options) => {
    const { R, accepted, top } = tsqrHints(space, X, options);
    const P = pivoting(R);
    const pivoted = householderQr(R.times(P));
    space.multiplyRight(X, P);
    const hints = { R: pivoted.R, accepted, top: top.times(P) };
    const { Q, accepted: rank } = householderWithHints(space, X, hints, options);
    // Pivoting puts the zeros of R̃ last, where they need no reflector. Any other stop spoils all of Q.
    const complete = accepted === X.cols && pivoted.R.part(rank, 0, X.cols, X.cols).norm() === 0;
    return {
      Q: new BasisKernel(Q.Y1, Q.T, Q.S.times(pivoted.Q.adjoint())),
      ...accepting(R, complete ? X.cols : 0),
    };
  },
  { kernelFrom: "Y" },
);
