// Brings float64 factors into a space, refusing those that its arithmetic cannot hold.
import {
  type CsrMatrix,
  type Operator,
  partsOf,
  type Space,
  type SparseTriangle,
} from "@orthoblock/core";
import { ZeroPivotError } from "../pivot.js";

export interface Triangle extends SparseTriangle {
  readonly strict: CsrMatrix;
  readonly inverseDiagonal?: Float64Array;
}

/** The first number that is NaN or above `largest` in size, or −1. */
function firstBeyond(data: Float64Array, largest: number): number {
  for (let k = 0; k < data.length; k++) if (!(Math.abs(data[k]) <= largest)) return k;
  return -1;
}

/** @param values - The entries of A, or else one entry for each of its rows. */
function checkRange({ arithmetic }: Space, id: string, A: CsrMatrix, values: Float64Array): void {
  const entry = Math.floor(firstBeyond(values, arithmetic.largestFinite) / partsOf(A.field));
  if (entry < 0) return;
  const row = values === A.data ? A.indptr.findIndex((start) => start > entry) - 1 : entry;
  throw new ZeroPivotError(id, row, arithmetic.id);
}

export function loadProduct(space: Space, id: string, A: CsrMatrix): Operator {
  checkRange(space, id, A, A.data);
  return space.sparseProduct(A);
}

export function loadSolve(space: Space, id: string, T: Triangle): Operator {
  checkRange(space, id, T.strict, T.strict.data);
  if (T.inverseDiagonal) checkRange(space, id, T.strict, T.inverseDiagonal);
  return space.sparseSolve(T);
}
