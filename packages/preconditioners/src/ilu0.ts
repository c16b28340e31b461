import {
  type ApproximateInverse,
  type Arithmetic,
  type CsrLike,
  InputError,
  type Preconditioner,
  Small,
  type SparseTriangle,
} from "@orthoblock/core";
import { sorted } from "@orthoblock/sparse";
import { entryOf } from "./entries.js";
import { invertPivot } from "./pivot.js";

/** The entries on one side of the diagonal, with their values as one column. */
interface Side {
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
  readonly values: Small;
}

/** The entries of A whose column minus row has this sign. */
function sideOf(arithmetic: Arithmetic, A: CsrLike, sign: 1 | -1): Side {
  const indptr = new Int32Array(A.rows + 1);
  for (let i = 0, count = 0; i < A.rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) if ((A.indices[k] - i) * sign > 0) count++;
    indptr[i + 1] = count;
  }
  const indices = new Int32Array(indptr[A.rows]);
  for (let i = 0, count = 0; i < A.rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      if ((A.indices[k] - i) * sign > 0) indices[count++] = A.indices[k];
    }
  }
  return { indptr, indices, values: new Small(arithmetic, indices.length, 1) };
}

/** Moves this side's entries of row `i` out of the dense `row`; false if one is not finite. */
function gather({ indptr, indices, values }: Side, i: number, row: Small): boolean {
  let finite = true;
  for (let k = indptr[i]; k < indptr[i + 1]; k++) {
    values.set(k, 0, row.get(indices[k], 0));
    finite &&= Number.isFinite(values.magnitude(k, 0));
  }
  return finite;
}

/**
 * L and U with (LU)ᵢⱼ = Aᵢⱼ on the pattern of A, and no entry outside it. L has a unit diagonal. A
 * diagonal entry that A does not store is added to the pattern.
 */
export function factorIlu0(
  arithmetic: Arithmetic,
  matrix: CsrLike,
): Record<"L" | "U", SparseTriangle> {
  const { subtract, multiply, zero } = arithmetic;
  const A = sorted(matrix);
  const n = A.rows;
  const [L, U] = [sideOf(arithmetic, A, -1), sideOf(arithmetic, A, 1)];
  const inversePivots = new Small(arithmetic, n, 1);
  // Fill lands in `row` too, but only the pattern's positions are ever set afresh and read.
  const row = new Small(arithmetic, n, 1);
  for (let i = 0; i < n; i++) {
    row.set(i, 0, zero);
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++)
      row.set(A.indices[k], 0, entryOf(arithmetic, A, k));
    for (let p = L.indptr[i]; p < L.indptr[i + 1]; p++) {
      const k = L.indices[p];
      const multiplier = multiply(row.get(k, 0), inversePivots.get(k, 0));
      row.set(k, 0, multiplier);
      for (let q = U.indptr[k]; q < U.indptr[k + 1]; q++) {
        const j = U.indices[q];
        row.set(j, 0, subtract(row.get(j, 0), multiply(multiplier, U.values.get(q, 0))));
      }
    }
    if (!(gather(L, i, row) && gather(U, i, row) && Number.isFinite(row.magnitude(i, 0)))) {
      throw new InputError(
        `ilu0 overflowed in row ${i + 1} (counting from 1): an earlier pivot is nearly zero`,
      );
    }
    inversePivots.set(i, 0, invertPivot(arithmetic, row.get(i, 0), "ilu0", i));
  }
  const strict = ({ indptr, indices, values }: Side): CsrLike => ({
    ...values.toDense(),
    rows: n,
    cols: n,
    indptr,
    indices,
  });
  return {
    L: { shape: "lower", strict: strict(L) },
    U: { shape: "upper", strict: strict(U), inverseDiagonal: inversePivots.toDense().data },
  };
}

/** M = LU, the incomplete factorization without fill. */
export const ilu0: Preconditioner = {
  id: "ilu0",
  aliases: ["ILU(0)"],
  facts: { summary: "Incomplete LU factorization on the pattern of A" },
  build(space, A): ApproximateInverse {
    const { L, U } = factorIlu0(space.arithmetic, A);
    const [forward, backward] = [space.sparseSolve(L), space.sparseSolve(U)];
    return {
      apply(X, Y): void {
        forward.apply(X, Y);
        backward.apply(Y, Y);
      },
      split: { left: forward, right: backward },
    };
  },
};
