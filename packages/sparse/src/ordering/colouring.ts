import type { CsrLike } from "@orthoblock/core";
import { graphOf } from "../graph/graph.js";
import { type Groups, groupedBy } from "../groups.js";

/**
 * The rows by colour, such that no entry couples two rows of one colour. Each row in turn takes the
 * first colour that its neighbours in A + Aᵀ leave free, so a five-point stencil comes out red-black.
 */
export function colouring(A: CsrLike): Groups {
  const { rows, indptr, indices } = graphOf(A, "a colouring");
  const colours = new Int32Array(rows);
  const takenFor = new Int32Array(rows).fill(-1);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (indices[k] < i) takenFor[colours[indices[k]]] = i;
    }
    while (takenFor[colours[i]] === i) colours[i]++;
    count = Math.max(count, colours[i] + 1);
  }
  return groupedBy(colours, count);
}
