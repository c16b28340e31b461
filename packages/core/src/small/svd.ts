import type { Scalar } from "../arithmetic/arithmetic.js";
import { hypot, unitScale, vectorNorm } from "../arithmetic/scaling.js";
import { Small } from "./small.js";

/** The singular values of A, largest first, and its right singular vectors in the same order. */
export interface Svd {
  readonly values: Scalar[];
  readonly V: Small;
}

/** Convergence is quadratic, so only input that is not finite needs this many. */
const MOST_SWEEPS: number = 60;

/** [x y] ← [x y]·[c s; −s̄ c] for columns p and q. */
function rotateColumns(M: Small, p: number, q: number, c: Scalar, s: Scalar): void {
  const { add, subtract, multiply, conjugate } = M.arithmetic;
  for (let i = 0; i < M.rows; i++) {
    const [x, y] = [M.get(i, p), M.get(i, q)];
    M.set(i, p, subtract(multiply(c, x), multiply(conjugate(s), y)));
    M.set(i, q, add(multiply(s, x), multiply(c, y)));
  }
}

/** Makes columns p and q of W orthogonal. Returns false if they were already. */
function orthogonalizePair(W: Small, V: Small, p: number, q: number): boolean {
  const { arithmetic, rows, data } = W;
  const { add, subtract, multiply, divide, abs, real, from, one } = arithmetic;
  const dot = (i: number, j: number): Scalar =>
    arithmetic.dot(rows, data, i * rows, data, j * rows);
  const [alpha, beta, gamma] = [dot(p, p), dot(q, q), dot(p, q)];
  const noise = Math.sqrt(rows * real(alpha)) * Math.sqrt(real(beta)) * arithmetic.unitRoundoff;
  if (!(arithmetic.magnitude(gamma) > Math.max(noise, arithmetic.smallestNormal))) return false;

  const half = multiply(subtract(beta, alpha), from(0.5));
  const size = add(abs(half), hypot(arithmetic, half, gamma));
  const t = divide(real(half) < 0 ? arithmetic.negate(gamma) : gamma, size);
  const c = divide(one, hypot(arithmetic, one, t));
  for (const M of [W, V]) rotateColumns(M, p, q, c, multiply(c, t));
  return true;
}

/**
 * The singular value decomposition by one-sided Jacobi rotations, which finds small singular values
 * as accurately as the entries determine them. A sweep costs O(rows·cols²), so reduce a tall matrix
 * to its R factor first.
 */
export function svd(A: Small): Svd {
  const { arithmetic, rows, cols } = A;
  const scale = arithmetic.from(unitScale(arithmetic, A.norm()));
  const W = A.scaled(scale);
  const V = Small.identity(arithmetic, cols);
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let q = 1; q < cols; q++) {
      for (let p = 0; p < q; p++) rotated = orthogonalizePair(W, V, p, q) || rotated;
    }
  }
  const order = Array.from({ length: cols }, (_, j) => ({
    j,
    value: arithmetic.divide(vectorNorm(arithmetic, rows, W.data, j * rows), scale),
  })).sort((a, b) => arithmetic.real(b.value) - arithmetic.real(a.value));
  return {
    values: order.map(({ value }) => value),
    V: Small.of(arithmetic, cols, cols, (i, k) => V.get(i, order[k].j)),
  };
}
