import { Small, solveUpper } from "@orthoblock/core";

/** Solves the augmented system [K, c] in place, by elimination with complete pivoting. */
function solveAugmented(K: Small, leastPivot: number): Small {
  const { arithmetic, rows: n } = K;
  const { subtract, multiply, divide } = arithmetic;
  const unknowns = Array.from({ length: n }, (_, k) => k);
  const exchange = (i: number, j: number, k: number, l: number): void => {
    const kept = K.get(i, j);
    K.set(i, j, K.get(k, l));
    K.set(k, l, kept);
  };
  for (let k = 0; k < n; k++) {
    let [row, col] = [k, k];
    for (let j = k; j < n; j++) {
      for (let i = k; i < n; i++)
        if (K.magnitude(i, j) > K.magnitude(row, col)) [row, col] = [i, j];
    }
    for (let j = k; j <= n; j++) exchange(k, j, row, j);
    for (let i = 0; i < n; i++) exchange(i, k, i, col);
    [unknowns[k], unknowns[col]] = [unknowns[col], unknowns[k]];
    if (K.magnitude(k, k) < leastPivot) K.set(k, k, arithmetic.from(leastPivot));
    for (let i = k + 1; i < n; i++) {
      const factor = divide(K.get(i, k), K.get(k, k));
      for (let j = k + 1; j <= n; j++) {
        K.set(i, j, subtract(K.get(i, j), multiply(factor, K.get(k, j))));
      }
    }
  }
  const y = solveUpper(K, K.part(0, n, n, 1));
  return Small.of(arithmetic, n, 1, (i) => y.get(unknowns.indexOf(i), 0));
}

/**
 * The X with XB − AX = C, for A and B of order 1 or 2 from a matrix with entries up to about 1.
 * Where they share an eigenvalue, they are perturbed by a rounding error, so X is large but finite.
 */
export function solveSylvester(A: Small, B: Small, C: Small): Small {
  const { arithmetic, rows: p, cols: q } = C;
  const { zero, unitRoundoff, smallestNormal } = arithmetic;
  // [Bᵀ⊗I − I⊗A, vec C]
  const K = Small.of(arithmetic, p * q, p * q + 1, (row, col) => {
    const [i, j, k, l] = [row % p, Math.floor(row / p), col % p, Math.floor(col / p)];
    if (l === q) return C.get(i, j);
    return arithmetic.subtract(i === k ? B.get(l, j) : zero, j === l ? A.get(i, k) : zero);
  });
  const least = Math.min(Math.sqrt(smallestNormal), unitRoundoff);
  const x = solveAugmented(K, Math.max(unitRoundoff * B.norm(), least));
  return new Small(arithmetic, p, q, x.data);
}
