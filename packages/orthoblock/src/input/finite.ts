import { type Arithmetic, type CsrLike, InputError, isCsr, partsOf } from "@orthoblock/core";
import { sorted } from "@orthoblock/sparse";
import type { DenseLike } from "./matrix.js";

function placeOf(matrix: DenseLike | CsrLike, entry: number): string {
  let [i, j] = [entry % matrix.rows, Math.floor(entry / matrix.rows)];
  if (isCsr(matrix)) {
    for (i = 0; matrix.indptr[i + 1] <= entry; ) i++;
    j = matrix.indices[entry];
  }
  return matrix.cols === 1 ? `row ${i + 1}` : `row ${i + 1}, column ${j + 1}`;
}

/** Refuses the first entry that is NaN, infinite, or too large for the arithmetic. */
export function checkFinite(
  matrix: DenseLike | CsrLike,
  name: string,
  arithmetic: Arithmetic,
): void {
  const { data } = matrix;
  const { largestFinite } = arithmetic;
  for (let k = 0; k < data.length; k++) {
    if (Math.abs(data[k]) <= largestFinite) continue;
    const place = placeOf(matrix, Math.floor(k / partsOf(matrix.field)));
    const fault = Number.isFinite(data[k]) ? `too large for ${arithmetic.id}` : "not finite";
    throw new InputError(`${name} has ${data[k]} in ${place} (counting from 1), which is ${fault}`);
  }
}

/** `checkFinite` put off until it is called, of the matrix as `loadMatrix` loads it: duplicates summed. */
export function finiteCheck(
  matrix: DenseLike | CsrLike,
  name: string,
  arithmetic: Arithmetic,
): () => void {
  return () => checkFinite(isCsr(matrix) ? sorted(matrix) : matrix, name, arithmetic);
}
