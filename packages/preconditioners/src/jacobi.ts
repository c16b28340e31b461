import { type Operator, type Preconditioner, Small } from "@orthoblock/core";
import { entryOf } from "./entries.js";
import { invertPivot } from "./pivot.js";

/** M = diag(A). */
export const jacobi: Preconditioner = {
  id: "jacobi",
  aliases: ["diagonal"],
  facts: { summary: "The inverse of the diagonal" },
  build(space, A): Operator {
    const { arithmetic } = space;
    const inverse = Small.of(arithmetic, A.rows, 1, (i) => {
      let pivot = arithmetic.zero;
      for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
        if (A.indices[k] === i) pivot = arithmetic.add(pivot, entryOf(arithmetic, A, k));
      }
      return invertPivot(arithmetic, pivot, "jacobi", i);
    });
    const indptr = new Int32Array(A.rows + 1).map((_, i) => i);
    const indices = indptr.subarray(0, A.rows);
    return space.sparseProduct({ ...inverse.toDense(), cols: A.rows, indptr, indices });
  },
};
