import type { CsrMatrix } from "@orthoblock/core";
import { entriesOf } from "../matrix/entries.js";
import { strictTriangle } from "../matrix/parts.js";
import { invertPivot } from "../pivot.js";
import type { Factors } from "./factors.js";

/**
 * L and U with (LU)ᵢⱼ = aᵢⱼ on the pattern of A and on the diagonal, and no entry elsewhere.
 *
 * @see Saad, "Iterative methods for sparse linear systems", 2003, Algorithm 10.4.
 */
export function factorOnPattern(A: CsrMatrix, id: string): Factors {
  const entries = entriesOf(A.field);
  const [L, U] = [strictTriangle(A, "lower"), strictTriangle(A, "upper")];
  const pivots = new Float64Array(A.rows * entries.parts);
  // Fill lands in `w` too, but only the pattern's positions are ever set afresh and read.
  const w = new Float64Array(pivots.length);
  for (let i = 0; i < A.rows; i++) {
    entries.set(w, i, 0);
    for (let p = A.indptr[i], end = A.indptr[i + 1]; p < end; p++) {
      entries.copy(w, A.indices[p], A.data, p);
    }
    for (let p = L.indptr[i], end = L.indptr[i + 1]; p < end; p++) {
      const k = L.indices[p];
      entries.copy(L.data, p, w, k);
      entries.multiply(L.data, p, pivots, k); // lᵢₖ = wₖ/uₖₖ
      for (let q = U.indptr[k], last = U.indptr[k + 1]; q < last; q++) {
        entries.subtractProduct(w, U.indices[q], L.data, p, U.data, q); // wⱼ ← wⱼ − lᵢₖuₖⱼ
      }
    }
    for (let q = U.indptr[i], end = U.indptr[i + 1]; q < end; q++) {
      entries.copy(U.data, q, w, U.indices[q]);
    }
    entries.copy(pivots, i, w, i);
    invertPivot(entries, pivots, i, id);
  }
  return {
    L: { shape: "lower", strict: L },
    U: { shape: "upper", strict: U, inverseDiagonal: pivots },
  };
}
