// The vectors that deflation and recycling keep.
import { householderQr, InputError, Small, solveUpper } from "@orthoblock/core";
import { eigen } from "../eigen/index.js";

/**
 * The eigenvectors of the `count` eigenvalues that come first by `rank` of their modulus. A conjugate
 * pair of a real matrix is kept whole, as its two parts.
 */
function eigenvectorsBy(M: Small, count: number, rank: (modulus: number) => number): Small {
  const { arithmetic, rows } = M;
  const none = new Small(arithmetic, rows, 0);
  if (count <= 0 || !M.isFinite()) return none;
  const { values, vectors } = eigen(M);
  const inOrder = values
    .map(({ re, im }, at) => {
      const width = arithmetic.field === "complex" ? 1 : 1 + Math.sign(im);
      return { at, width, place: rank(Math.hypot(re, im)) };
    })
    .sort((a, b) => a.place - b.place);
  return inOrder.reduce(
    (kept, { at, width }) =>
      kept.cols < count ? kept.beside(vectors.part(0, at, rows, width)) : kept,
    none,
  );
}

/**
 * The coordinates in S of the `count` harmonic Ritz vectors whose values are nearest to zero, where
 * A·S = V·H̄ for an orthonormal V with one column more than S.
 *
 * @param overlap - VᴴS, unless S is the front of V.
 */
export function harmonicRitzVectors(Hbar: Small, count: number, overlap?: Small): Small {
  if (overlap) {
    const { Q, R } = householderQr(Hbar);
    const inverse = solveUpper(R, Q.adjointTimes(overlap)); // H̄⁺VᴴS has the reciprocal values
    return eigenvectorsBy(inverse, count, (modulus) => -modulus);
  }
  const m = Hbar.cols;
  const [H, h] = [Hbar.resized(m, m), Hbar.part(m, 0, 1, m)];
  const { Q, R } = householderQr(H.adjoint());
  const shifted = H.plus(solveUpper(R, Q.adjointTimes(h.adjoint())).times(h)); // H + H⁻ᴴhᴴh
  return eigenvectorsBy(shifted, count, (modulus) => modulus);
}

/** Kept vectors count towards the restart length, and must leave room for new ones. */
export function checkKeptVectors(keptVectors: number, restart: number): void {
  if (keptVectors === 0 || keptVectors + 2 <= restart) return;
  throw new InputError(
    `keeping ${keptVectors} vectors needs a restart of at least ${keptVectors + 2}, got ${restart}`,
  );
}
