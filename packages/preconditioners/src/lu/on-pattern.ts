import type { CsrMatrix } from "@orthoblock/core";
import { entriesOf } from "../matrix/entries.js";
import { emptyTriangles } from "../matrix/parts.js";
import { invertPivot } from "../pivot.js";
import type { Factors } from "./factors.js";

/** A search costs about as much as this many steps along a row. */
const SEARCH_COST: number = 16;

/** Where `j` stands among the rising `indices` from `from` up to `to`, or −1. */
function placeOf(j: number, indices: Int32Array, from: number, to: number): number {
  for (let [low, high] = [from, to]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (indices[middle] === j) return middle;
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/**
 * L and U with (LU)ᵢⱼ = aᵢⱼ on the pattern of A and on the diagonal, and no entry elsewhere.
 *
 * @see Saad, "Iterative methods for sparse linear systems", 2003, Algorithm 10.4.
 */
export function factorOnPattern(A: CsrMatrix, id: string): Factors {
  const { rows, indptr, indices, data } = A;
  const entries = entriesOf(A.field);
  const { lower, upper } = emptyTriangles(A);
  const { indices: lowerIndices, data: L } = lower;
  const { indptr: upperStarts, indices: upperIndices, data: U } = upper;
  const pivots = new Float64Array(rows * entries.parts);
  // Fill lands in `w` too, but only the pattern's positions are ever set afresh and read.
  const w = new Float64Array(pivots.length);
  for (let i = 0, inL = 0, inU = 0; i < rows; i++) {
    const end = indptr[i + 1];
    entries.set(w, i, 0);
    for (let p = indptr[i]; p < end; p++) entries.copy(w, indices[p], data, p);
    for (let p = indptr[i]; p < end; p++) {
      const k = indices[p];
      if (k < i) {
        entries.multiply(w, k, pivots, k); // lᵢₖ = wₖ/uₖₖ
        const first = upperStarts[k];
        const last = upperStarts[k + 1];
        if (last - first <= SEARCH_COST * (end - p)) {
          for (let q = first; q < last; q++) {
            entries.subtractProduct(w, upperIndices[q], w, k, U, q); // wⱼ ← wⱼ − lᵢₖuₖⱼ
          }
        } else {
          // Walking a dense row of U for each short row below it would be quadratic.
          for (let r = p; r < end; r++) {
            const j = r === p ? i : indices[r]; // The diagonal comes first, stored or not.
            const q = r > p && j === i ? -1 : placeOf(j, upperIndices, first, last);
            if (q >= 0) entries.subtractProduct(w, j, w, k, U, q);
          }
        }
        lowerIndices[inL] = k;
        entries.copy(L, inL++, w, k);
      } else if (k > i) {
        upperIndices[inU] = k;
        entries.copy(U, inU++, w, k);
      }
    }
    entries.copy(pivots, i, w, i);
    invertPivot(entries, pivots, i, id);
  }
  return {
    L: { shape: "lower", strict: lower },
    U: { shape: "upper", strict: upper, inverseDiagonal: pivots },
  };
}
