// Each preconditioner's M⁻¹ as a textbook defines it, on dense matrices.
import {
  adjoint,
  build,
  difference,
  eye,
  inverse,
  largest,
  mapped,
  masked,
  minus,
  ONE,
  over,
  part,
  product,
  range,
  scaled,
  size,
  times,
  ZERO,
} from "./dense.js";

export const diagonalInverse = (A) => inverse(masked(A, (i, j) => i === j));

/** X ← X + K⁻¹(I − AX) from X = 0, where K is D/ω and the entries that each rule in turn keeps. */
export function swept(A, rules, sweeps = 1, omega = 1) {
  let X = masked(A, () => false);
  for (const keeps of range(sweeps).flatMap(() => rules)) {
    const K = mapped(A, (a, i, j) => (i === j ? scaled(a, 1 / omega) : keeps(i, j) ? a : ZERO));
    X = difference(X, product(inverse(K), difference(product(A, X), eye(A.length))));
  }
  return X;
}

export const none = () => false;
export const below = (i, j) => j < i;
export const above = (i, j) => j > i;

const factorsIn = (W) => ({
  L: mapped(W, (a, i, j) => (j < i ? a : i === j ? ONE : ZERO)),
  U: masked(W, (i, j) => j >= i),
});

export const inverseOfFactors = ({ L, U }) => inverse(product(L, U));

/** ILU(k), eliminating by columns: first every entry's level, then the values on that pattern. */
export function iluFactors(A, most) {
  const n = A.length;
  const level = mapped(A, (a, i, j) => (i === j || size(a) > 0 ? 0 : Number.POSITIVE_INFINITY));
  const eliminate = (update) => {
    for (let k = 0; k < n; k++)
      for (let i = k + 1; i < n; i++) for (let j = k + 1; j < n; j++) update(i, j, k);
  };
  eliminate((i, j, k) => {
    level[i][j] = Math.min(level[i][j], level[i][k] + level[k][j] + 1);
  });
  const W = mapped(A, (a) => a);
  eliminate((i, j, k) => {
    if (level[i][j] <= most) W[i][j] = minus(W[i][j], times(over(W[i][k], W[k][k]), W[k][j]));
  });
  return factorsIn(mapped(W, (a, i, j) => (j < i ? over(a, W[j][j]) : a)));
}

export const iluInverse = (A, level = 0) => inverseOfFactors(iluFactors(A, level));

/** ILUT with column pivoting, on full rows whose columns are really swapped. */
export function ilutInverse(A, { dropTolerance, fill, pivotThreshold }) {
  const n = A.length;
  const [W, order] = [mapped(A, (a) => a), range(n)];
  for (const [i, w] of W.entries()) {
    const negligible = dropTolerance * largest([w]);
    const [left, right] = [range(i), range(n).slice(i + 1)];
    const room = [left, right].map((side) => side.filter((j) => size(w[j]) > 0).length + fill);
    for (const k of left) {
      if (size(w[k]) <= negligible) continue;
      const multiplier = over(w[k], W[k][k]);
      for (let j = k + 1; j < n; j++) w[j] = minus(w[j], times(multiplier, W[k][j]));
    }
    const best = right.reduce((most, j) => (size(w[j]) > size(w[most]) ? j : most), i);
    if (size(w[i]) < pivotThreshold * size(w[best])) {
      for (const row of [...W, order]) [row[i], row[best]] = [row[best], row[i]];
    }
    for (const [s, side] of [left, right].entries()) {
      for (const [rank, j] of side.toSorted((a, b) => size(w[b]) - size(w[a])).entries()) {
        if (rank >= room[s] || size(w[j]) <= negligible) w[j] = ZERO;
      }
    }
    for (const k of left) w[k] = over(w[k], W[k][k]);
  }
  const X = inverseOfFactors(factorsIn(W));
  return range(n).map((i) => X[order.indexOf(i)]);
}

/** SAI(0), each column from its normal equations. */
export function saiInverse(A) {
  const all = range(A.length);
  const X = masked(A, none);
  for (const j of all) {
    const pattern = all.filter((i) => i === j || size(A[i][j]) > 0);
    const B = part(A, all, pattern);
    const m = product(inverse(product(adjoint(B), B)), adjoint([B[j]]));
    for (const [p, i] of pattern.entries()) X[i][j] = m[p][0];
  }
  return X;
}

/** The rows within `depth` edges i → j of `rows`. */
export function reached(A, rows, depth) {
  if (depth === 0) return rows;
  const near = range(A.length).filter((j) => rows.some((i) => i === j || size(A[i][j]) > 0));
  return reached(A, near, depth - 1);
}

export const blocksOf = (n, parts) =>
  range(parts).map((p) =>
    range(n).slice(Math.floor((p * n) / parts), Math.floor(((p + 1) * n) / parts)),
  );

/** Restricted additive Schwarz: Σ R̃ₚᵀ·local(RₚARₚᵀ)·Rₚ. Overlap 0 is block Jacobi. */
export function schwarzInverse(A, parts, overlap, local) {
  const X = build(A.length, A.length, () => ZERO);
  for (const own of parts.filter((rows) => rows.length > 0)) {
    const rows = reached(A, own, overlap);
    const solved = local(part(A, rows));
    for (const i of own) for (const [q, j] of rows.entries()) X[i][j] = solved[rows.indexOf(i)][q];
  }
  return X;
}

export function underlapInverse(A, parts, depth, local) {
  const rim = parts.flatMap((own) => reached(A, own, depth).filter((i) => !own.includes(i)));
  const interiors = parts.map((own) => own.filter((i) => !rim.includes(i)));
  const X = schwarzInverse(A, interiors, 0, local);
  for (const i of rim) X[i][i] = over(ONE, A[i][i]);
  return X;
}

/** Q·inner(QᵀAQ)·Qᵀ for the permutation Q that puts the rows in `order`. */
export function inOrder(A, order, inner) {
  const places = range(A.length).map((i) => order.indexOf(i));
  return part(inner(part(A, Array.from(order))), places);
}

/** The diagonals that divide the rows, and then the columns, by their largest entries. */
export function equilibrating(A) {
  const byRows = (B) => mapped(eye(B.length), (a, i) => scaled(a, 1 / largest([B[i]])));
  const rows = byRows(A);
  return { rows, cols: byRows(adjoint(product(rows, A))) };
}
