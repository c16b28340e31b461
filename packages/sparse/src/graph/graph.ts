import { allocateArray, type CsrLike } from "@orthoblock/core";
import { checkSquare } from "../check.js";

/** An undirected graph without loops, its neighbours laid out as the columns of a CSR matrix. */
export interface Graph {
  readonly rows: number;
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
}

/** The graph of A + Aᵀ. Every stored entry is an edge, whatever its value. */
export function graphOf(A: CsrLike, purpose: string): Graph {
  checkSquare(A, purpose);
  const { rows } = A;
  const next = new Int32Array(rows + 1);
  for (let i = 0; i < rows; i++) {
    next[i + 1] += A.indptr[i + 1] - A.indptr[i];
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) next[A.indices[k] + 1]++;
  }
  for (let i = 0; i < rows; i++) next[i + 1] += next[i];

  const indices = allocateArray(Int32Array, 2 * A.indptr[rows], purpose);
  for (let i = 0; i < rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      indices[next[i]++] = A.indices[k];
      indices[next[A.indices[k]]++] = i;
    }
  }
  return withoutRepeats(rows, next, indices);
}

/** Drops loops and repeated edges in place. The neighbours of i end at `ends[i]`. */
function withoutRepeats(rows: number, ends: Int32Array, indices: Int32Array): Graph {
  const indptr = new Int32Array(rows + 1);
  const lastMetBy = new Int32Array(rows).fill(-1);
  let count = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    for (lastMetBy[i] = i; k < ends[i]; k++) {
      const j = indices[k];
      if (lastMetBy[j] !== i) indices[count++] = j;
      lastMetBy[j] = i;
    }
    indptr[i + 1] = count;
  }
  return { rows, indptr, indices: indices.subarray(0, count) };
}

export function degreeOf({ indptr }: Graph, i: number): number {
  return indptr[i + 1] - indptr[i];
}
