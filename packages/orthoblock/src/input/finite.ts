import {
  type Arithmetic,
  type CsrLike,
  InputError,
  isCsr,
  partsOf,
  type Space,
} from "@orthoblock/core";
import { sorted } from "@orthoblock/sparse";
import { waitForRanks } from "../ranks.js";
import type { DenseLike } from "./matrix.js";
import { sumOfSquares } from "./squares.js";

function placeOf(matrix: DenseLike | CsrLike, entry: number): string {
  let [i, j] = [entry % matrix.rows, Math.floor(entry / matrix.rows)];
  if (isCsr(matrix)) {
    for (i = 0; matrix.indptr[i + 1] <= entry; ) i++;
    j = matrix.indices[entry];
  }
  return matrix.cols === 1 ? `row ${i + 1}` : `row ${i + 1}, column ${j + 1}`;
}

/** The largest modulus, or NaN. */
function largestIn(words: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < words.length; k++) {
    const size = Math.abs(words[k]);
    if (size <= largest) continue;
    if (Number.isNaN(size)) return size;
    largest = size;
  }
  return largest;
}

/** The largest modulus lies between the root mean square and the norm, which are quicker to find. */
function isWellInRange(words: ArrayLike<number>, arithmetic: Arithmetic): boolean {
  const norm = Math.sqrt(sumOfSquares(words));
  const least = arithmetic.smallestNormal * Math.sqrt(words.length);
  return norm >= least && 2 * norm <= arithmetic.largestFinite;
}

function checkNotRoundedAway(largest: number, name: string, arithmetic: Arithmetic): void {
  if (largest > 0 && arithmetic.magnitude(arithmetic.from(largest)) === 0) {
    throw new InputError(`every entry of ${name} rounds to zero in ${arithmetic.id}; scale it up`);
  }
}

/**
 * Refuses the first entry that is NaN, infinite, or too large for the arithmetic, and a matrix that
 * is zero only once it is rounded.
 */
export function checkFinite(
  matrix: DenseLike | CsrLike,
  name: string,
  arithmetic: Arithmetic,
): void {
  const { data, low } = matrix as DenseLike;
  if (!low && isWellInRange(data, arithmetic)) return;
  const { largestFinite, id } = arithmetic;
  let largest = 0;
  for (const words of low ? [data, low] : [data]) {
    largest = Math.max(largest, largestIn(words));
    if (largest <= largestFinite) continue;
    let k = 0;
    while (Math.abs(words[k]) <= largestFinite) k++;
    const place = placeOf(matrix, Math.floor(k / partsOf(matrix.field)));
    const fault = Number.isFinite(words[k]) ? `too large for ${id}` : "not finite";
    const owner = words === data ? name : `${name}.low`;
    throw new InputError(
      `${owner} has ${words[k]} in ${place} (counting from 1), which is ${fault}`,
    );
  }
  checkNotRoundedAway(largest, name, arithmetic);
}

/** `checkFinite` put off until it is called, of the matrix as `loadMatrix` loads it: duplicates summed. */
export function finiteCheck(matrix: DenseLike | CsrLike, name: string, space: Space): () => void {
  return () => {
    checkFinite(isCsr(matrix) ? sorted(matrix) : matrix, name, space.arithmetic);
    waitForRanks(space); // The rank that has the entry speaks before others see its effects.
  };
}

/** Refuses a column that is zero only once it is rounded. It would count as solved by x = 0. */
export function checkNoColumnVanishes(
  { rows, cols, data, field }: DenseLike,
  name: string,
  arithmetic: Arithmetic,
): void {
  const length = rows * partsOf(field);
  for (let j = 0; j < cols; j++) {
    let largest = 0;
    for (let k = 0; k < length && largest < arithmetic.smallestNormal; k++) {
      largest = Math.max(largest, Math.abs(data[j * length + k]));
    }
    checkNotRoundedAway(largest, `column ${j + 1} of ${name} (counting from 1)`, arithmetic);
  }
}
