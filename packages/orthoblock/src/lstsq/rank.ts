// Column pivoting finds the rank of nearly all matrices. Those that fool it, such as Kahan's, are
// caught as in Chan, "Rank revealing QR factorizations", 1987.
import {
  eliminateColumn,
  givens,
  leastSingularPair,
  reflect,
  rotateRows,
  type Small,
  vectorNorm,
} from "@orthoblock/core";

export const ESTIMATE_TOLERANCE: number = 1e-2;

/** The problem M·y ≈ c, where y[k] is unknown number `order[k]`. All three change in place. */
export interface Pivoted {
  readonly M: Small;
  readonly c: Small;
  readonly order: Uint32Array;
}

function swapColumns({ M, order }: Pivoted, a: number, b: number): void {
  const first = M.part(0, a, M.rows, 1);
  M.place(0, a, M.part(0, b, M.rows, 1)).place(0, b, first);
  [order[a], order[b]] = [order[b], order[a]];
}

function indexOfLargest(from: number, to: number, size: (k: number) => number): number {
  let [best, largest] = [from, -1];
  for (let k = from; k < to; k++) {
    const value = size(k);
    if (value > largest) [best, largest] = [k, value];
  }
  return best;
}

/** Householder QR with column pivoting, until the rest has a norm below `threshold`. */
function triangularize(pivoted: Pivoted, threshold: number): number {
  const { M, c } = pivoted;
  const { arithmetic, rows, cols } = M;
  for (let j = 0; j < rows; j++) {
    const remainder = (k: number): number =>
      arithmetic.real(vectorNorm(arithmetic, rows - j, M.data, j + k * rows));
    const pivot = indexOfLargest(j, cols, remainder);
    if (remainder(pivot) * Math.sqrt(cols - j) <= threshold) return j;
    swapColumns(pivoted, j, pivot);
    reflect(c, eliminateColumn(M, j), 0);
  }
  return rows;
}

/**
 * Makes the leading columns of a square or wide M an upper triangle, as large as it can be without
 * a singular value of `threshold` or less. Returns its order.
 */
export function revealRank(pivoted: Pivoted, threshold: number): number {
  const { M, c } = pivoted;
  for (let rank = triangularize(pivoted, threshold); rank > 0; rank--) {
    const { value, vector } = leastSingularPair(M, rank, ESTIMATE_TOLERANCE);
    if (value > threshold) return rank;
    // The most dependent column leaves the triangle.
    for (let j = indexOfLargest(0, rank, (i) => vector.magnitude(i, 0)); j + 1 < rank; j++) {
      swapColumns(pivoted, j, j + 1);
      const rotation = givens(M.arithmetic, M.get(j, j), M.get(j + 1, j));
      for (const side of [M, c]) rotateRows(side, j, rotation);
      M.set(j + 1, j, M.arithmetic.zero);
    }
  }
  return 0;
}
