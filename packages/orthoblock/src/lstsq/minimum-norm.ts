// The rank is judged on scaled columns, while x is shortest in the units that the caller gave.
import {
  eliminateColumn,
  leastSingularPair,
  Small,
  solveUpper,
  solveUpperAdjoint,
  spectralNorm,
} from "@orthoblock/core";
import { ESTIMATE_TOLERANCE, revealRank } from "./rank.js";
import { Tableau } from "./tableau.js";
import { rescale, timesPowerOfTwo } from "./units.js";

/** An estimate this far above the threshold proves full rank, however rough it is. */
const CLEAR_MARGIN: number = 16;
/** The fewest free unknowns that are folded into the triangle at once. */
const LEAST_PANEL: number = 256;

/** The triangle T with TᴴT = I + WWᴴ, by QR of [I; Wᴴ] a panel of rows at a time. */
function triangleOf(tableau: Tableau, unknowns: number): Small {
  const { rank } = tableau;
  const { arithmetic } = tableau.z;
  const panel = Math.min(unknowns - rank, Math.max(LEAST_PANEL, 4 * rank));
  const stack = Small.identity(arithmetic, rank + panel, rank);
  for (let first = rank; first < unknowns; first += panel) {
    for (let j = first; j < Math.min(first + panel, unknowns); j++) {
      tableau.forEachCoefficient(j, (i, w) =>
        stack.set(rank + j - first, i, arithmetic.conjugate(w)),
      );
    }
    for (let i = 0; i < rank; i++) eliminateColumn(stack, i);
  }
  return stack;
}

/** Gives the free unknowns the values x₂ = Wᴴ(I + WWᴴ)⁻¹z, which make x shortest. */
function fixFreeUnknowns(tableau: Tableau, y: Small, order: Uint32Array): void {
  const { rank, z } = tableau;
  const { arithmetic } = z;
  const { add, multiply, conjugate } = arithmetic;
  let size = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < rank; i++) {
    size = Math.max(size, Math.ceil(Math.log2(z.magnitude(i, 0))) + tableau.exponent(i));
  }
  if (!Number.isFinite(size)) return;
  const T = triangleOf(tableau, y.rows);
  const basic = rescale(z.copy(), (i) => tableau.exponent(i) - size);
  const multipliers = solveUpper(T, solveUpperAdjoint(T, basic));
  for (let j = rank; j < y.rows; j++) {
    let sum = arithmetic.zero;
    tableau.forEachCoefficient(j, (i, w) => {
      sum = add(sum, multiply(conjugate(w), multipliers.get(i, 0)));
    });
    const value = timesPowerOfTwo(arithmetic, sum, size - tableau.exponent(j));
    y.set(order[j], 0, value);
    tableau.fix(j, value);
  }
}

/**
 * The y that minimizes ‖c − My‖ once singular values below `rcond` times the largest are taken as
 * zero. Of several, it is the one whose entries y[j]·2^exponents[j] have the least norm.
 *
 * @param M - A square upper triangle, or any wide matrix. It and `c` are overwritten.
 */
export function minimumNormSolution(
  M: Small,
  c: Small,
  rcond: number,
  exponents: Int16Array,
): { y: Small; rank: number } {
  const { arithmetic, rows, cols: n } = M;
  const threshold = rcond * spectralNorm(M, ESTIMATE_TOLERANCE);
  if (rows === n && leastSingularPair(M, n, ESTIMATE_TOLERANCE).value > CLEAR_MARGIN * threshold) {
    return { y: solveUpper(M, c), rank: n };
  }
  const order = new Uint32Array(n);
  for (let j = 0; j < n; j++) order[j] = j;
  const pivoted = { M, c, order };
  const rank = revealRank(pivoted, threshold);
  const tableau = new Tableau(pivoted, rank, exponents);
  const y = new Small(arithmetic, n, 1);
  if (rank < n) {
    tableau.balance();
    fixFreeUnknowns(tableau, y, order);
  }
  for (let i = 0; i < rank; i++) y.set(order[i], 0, tableau.z.get(i, 0));
  return { y, rank };
}
