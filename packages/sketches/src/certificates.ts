// A posteriori checks that need only sketches. See Balabanov and Grigori, Randomized Gram-Schmidt
// process with application to GMRES, 2022, Theorem 3.2 and Proposition 3.7.
import { householderQr, InputError, Small, solveUpperAdjoint, svd } from "@orthoblock/core";
import { type Entries, inFloat64 } from "./arrays.js";

/** The squares of the least and the largest singular value. */
function extremeSquares(A: Small): [least: number, largest: number] {
  if (!A.isFinite()) return [0, Number.POSITIVE_INFINITY];
  const values = svd(householderQr(A).R.resized(A.cols, A.cols)).values.map(A.arithmetic.real);
  return [(values.at(-1) ?? 1) ** 2, (values[0] ?? 1) ** 2];
}

/** Δ = ‖I − SᴴS‖_F for S = ΘQ, of the whole basis or of one block. */
export function sketchedLoss(S: Entries): number {
  const M = inFloat64(S);
  return M.adjointTimes(M).minus(Small.identity(M.arithmetic, M.cols)).norm();
}

/**
 * Δ̃ = ‖P − SR‖_F/‖P‖_F for P = ΘX and S = ΘQ. If Δ and Δ̃ are at most 0.1 and Θ has ε ≤ ½, then Q is
 * well conditioned and X = QR holds to working precision.
 */
export function sketchedResidual(P: Entries, S: Entries, R: Entries): number {
  const whole = inFloat64(P);
  const [left, right] = [S, R].map((M) => inFloat64(M).in(whole.arithmetic));
  const error = whole.minus(left.times(right)).norm();
  return error === 0 ? 0 : error / whole.norm();
}

/** ω = ‖I − SᴴS‖₂ for S = ΘZ. If Z is orthonormal, it is the least ε that Θ has on its range. */
export function distortion(S: Entries): number {
  const [least, largest] = extremeSquares(inFloat64(S));
  return Math.max(1 - least, largest - 1);
}

/**
 * ω̄, a bound on the distortion of Θ on the range of any V of full rank, from ΘV and ΦV. Below 1 it
 * certifies Θ. It is usually about twice the truth.
 *
 * @param byOther - ΦV. Φ needs a seed of its own, and to be sure some 600 rows or more.
 * @param margin - ε*, the most by which Φ is taken to change the squared norm of one fixed vector.
 */
export function distortionBound(
  bySketch: Entries,
  byOther: Entries,
  margin: number = 0.05,
): number {
  const S = inFloat64(bySketch);
  if (byOther.cols !== S.cols || byOther.rows < S.cols) {
    const shape = `${byOther.rows}×${byOther.cols}`;
    throw new InputError(`a ${shape} matrix is no second sketch of ${S.cols} columns`);
  }
  const { R } = householderQr(inFloat64(byOther).in(S.arithmetic));
  const [least, largest] = extremeSquares(solveUpperAdjoint(R, S.adjoint()).adjoint()); // ΘV·R⁻¹
  return Math.max(1 - (1 - margin) * least, (1 + margin) * largest - 1);
}
