import { type CsrLike, type CsrMatrix, partsOf } from "@orthoblock/core";
import { allocateCsr } from "./allocate.js";
import { boundsOf, naturalOrder } from "./groups.js";

/** The matrix whose column i is row `order[i]` of A. Its rows come out sorted. */
export function transposedInOrder(A: CsrLike, order: ArrayLike<number>): CsrMatrix {
  const { rows, cols, indptr, indices, data, field } = A;
  const parts = partsOf(field);
  const T = allocateCsr(boundsOf(indices, cols), rows, field);
  const next = T.indptr.slice();
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[order[i]], end = indptr[order[i] + 1]; k < end; k++) {
      const at = next[indices[k]]++;
      T.indices[at] = i;
      for (let part = 0; part < parts; part++) T.data[at * parts + part] = data[k * parts + part];
    }
  }
  return T;
}

/** Aᵀ of a valid CSR matrix, without conjugation. Its rows are sorted; duplicates stay apart. */
export function transposed(A: CsrLike): CsrMatrix {
  return transposedInOrder(A, naturalOrder(A.rows));
}
