import { hypot, type Scalar, Small } from "@orthoblock/core";
import type { Eigensystem } from "./eigen.js";
import { entryScale } from "./schur.js";

/** Convergence is quadratic, so this many are never needed. */
const MOST_SWEEPS: number = 60;

/** [x y] ← [x y]·[c s; −s̄ c] for columns p and q. */
function rotateColumns(M: Small, p: number, q: number, c: Scalar, s: Scalar): void {
  const { arithmetic, rows, data } = M;
  const { divide, add, one, negate, conjugate } = arithmetic;
  // Three shears work in place, and lose nothing of a small angle.
  const shear = negate(conjugate(divide(s, add(one, c))));
  arithmetic.axpy(rows, shear, data, q * rows, data, p * rows);
  arithmetic.axpy(rows, s, data, p * rows, data, q * rows);
  arithmetic.axpy(rows, shear, data, q * rows, data, p * rows);
}

/** Zeroes entry (p, q) of T by a similarity. Returns false if it is negligible beside its diagonal. */
function annihilate(T: Small, Z: Small, p: number, q: number): boolean {
  const { arithmetic } = T;
  const { add, subtract, multiply, divide, abs, real, conjugate, from, one } = arithmetic;
  const [alpha, beta, gamma] = [T.get(p, p), T.get(q, q), T.get(p, q)];
  // Against the lesser entry, or a vector's tiny components would be wrong in a huge row.
  const noise = arithmetic.unitRoundoff * Math.min(T.magnitude(p, p), T.magnitude(q, q));
  if (!(T.magnitude(p, q) > Math.max(noise, arithmetic.smallestNormal))) return false;

  const half = multiply(subtract(beta, alpha), from(0.5));
  const size = add(abs(half), hypot(arithmetic, half, gamma));
  const t = divide(real(half) < 0 ? arithmetic.negate(gamma) : gamma, size);
  const c = divide(one, hypot(arithmetic, one, t));
  for (const M of [T, Z]) rotateColumns(M, p, q, c, multiply(c, t));
  for (let j = 0; j < T.cols; j++) {
    T.set(p, j, conjugate(T.get(j, p)));
    T.set(q, j, conjugate(T.get(j, q)));
  }
  const moved = multiply(abs(t), abs(gamma));
  const change = real(half) < 0 ? arithmetic.negate(moved) : moved;
  T.set(p, p, subtract(alpha, change));
  T.set(q, q, add(beta, change));
  T.set(p, q, arithmetic.zero);
  T.set(q, p, arithmetic.zero);
  return true;
}

/**
 * The real eigenvalues and orthonormal eigenvectors of the Hermitian part of A, by Jacobi's
 * rotations. They find the small values of a graded definite matrix to full relative accuracy.
 */
export function hermitianEigen(A: Small): Eigensystem {
  const { arithmetic, rows: n } = A;
  const scale = entryScale(A);
  const half = A.scaled(arithmetic.from(scale)).scaled(arithmetic.from(0.5));
  const [T, Z] = [half.plus(half.adjoint()), Small.identity(arithmetic, n)];
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) rotated = annihilate(T, Z, p, q) || rotated;
    }
  }
  const values = Array.from({ length: n }, (_, j) => ({
    re: arithmetic.real(T.get(j, j)) / scale,
    im: 0,
  }));
  return { values, vectors: Z };
}

/** Whether A differs from Aᴴ by no more than `share` of the lesser of the two columns at each entry. */
export function isHermitian(A: Small, share: number): boolean {
  const skew = A.minus(A.adjoint());
  const sizes = Array.from({ length: A.cols }, (_, j) => A.part(0, j, A.rows, 1).norm());
  return sizes.every((size, j) => sizes.every((_, i) => skew.magnitude(i, j) <= share * size));
}
