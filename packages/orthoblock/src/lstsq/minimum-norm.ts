// Least squares by a complete orthogonal decomposition. Column pivoting finds the rank of nearly all
// matrices; those that fool it, such as Kahan's, are caught as in Chan, "Rank revealing QR
// factorizations", 1987.
import {
  eliminateColumn,
  givens,
  householderQr,
  leastSingularPair,
  rotateRows,
  Small,
  solveUpper,
  solveUpperAdjoint,
  spectralNorm,
  vectorNorm,
} from "@orthoblock/core";

const ESTIMATE_TOLERANCE: number = 1e-2;
/** An estimate this far above the threshold proves full rank, however rough it is. */
const CLEAR_MARGIN: number = 16;

/** [R·P, c], and the permutation P as the original number of each column. */
interface Pivoted {
  readonly work: Small;
  readonly order: number[];
}

function swapColumns({ work, order }: Pivoted, a: number, b: number): void {
  const first = work.part(0, a, work.rows, 1);
  work.place(0, a, work.part(0, b, work.rows, 1)).place(0, b, first);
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
  const { work, order } = pivoted;
  const { arithmetic, rows } = work;
  for (let j = 0; j < rows; j++) {
    const remainder = (k: number): number =>
      arithmetic.real(vectorNorm(arithmetic, rows - j, work.data, j + k * rows));
    const pivot = indexOfLargest(j, order.length, remainder);
    if (remainder(pivot) * Math.sqrt(order.length - j) <= threshold) return j;
    swapColumns(pivoted, j, pivot);
    eliminateColumn(work, j);
  }
  return rows;
}

/** Shrinks the leading triangle, by its most dependent column each time, until it is regular. */
function revealRank(pivoted: Pivoted, size: number, threshold: number): number {
  const { work } = pivoted;
  for (let rank = size; rank > 0; rank--) {
    const { value, vector } = leastSingularPair(work, rank, ESTIMATE_TOLERANCE);
    if (value > threshold) return rank;
    for (let j = indexOfLargest(0, rank, (i) => vector.magnitude(i, 0)); j + 1 < rank; j++) {
      swapColumns(pivoted, j, j + 1);
      rotateRows(work, j, givens(work.arithmetic, work.get(j, j), work.get(j + 1, j)));
      work.set(j + 1, j, work.arithmetic.zero);
    }
  }
  return 0;
}

/**
 * The shortest x that minimizes ‖c − Rx‖ for an upper trapezoid R, once singular values below
 * `rcond` times the largest are taken as zero.
 */
export function minimumNormSolution(R: Small, c: Small, rcond: number): { x: Small; rank: number } {
  const { arithmetic, rows, cols: n } = R;
  const threshold = rcond * spectralNorm(R, ESTIMATE_TOLERANCE);
  if (rows === n && leastSingularPair(R, n, ESTIMATE_TOLERANCE).value > CLEAR_MARGIN * threshold) {
    return { x: solveUpper(R, c), rank: n };
  }
  const work = R.resized(rows, n + 1).place(0, n, c);
  const pivoted = { work, order: Array.from({ length: n }, (_, j) => j) };
  const rank = revealRank(pivoted, triangularize(pivoted, threshold), threshold);

  const { Q: Z, R: T } = householderQr(work.resized(rank, n).adjoint()); // [R₁₁ R₁₂] = TᴴZᴴ
  const permuted = Z.times(solveUpperAdjoint(T, work.part(0, n, rank, 1)));
  const x = new Small(arithmetic, n, 1);
  for (const [k, j] of pivoted.order.entries()) x.set(j, 0, permuted.get(k, 0));
  return { x, rank };
}
