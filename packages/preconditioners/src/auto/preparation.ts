import type { CsrMatrix } from "@orthoblock/core";
import {
  equilibration,
  maximumProductMatching,
  naturalOrder,
  permuted,
  reverseCuthillMcKee,
  type Scaling,
} from "@orthoblock/sparse";
import type { Transformation } from "../transformation.js";

/**
 * A matching's scaling can grow exponentially along a convective flow, and undoing it magnifies what
 * was dropped. Past this spread, relative to the rows' sizes, equilibration takes its place.
 */
const WIDEST_SPREAD: number = 1e16;

function saferScaling(A: CsrMatrix, matched: Scaling | undefined): Scaling {
  const plain = equilibration(A);
  if (!matched) return plain;
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (let i = 0; i < A.rows; i++) {
    least = Math.min(least, matched.rowScale[i] / plain.rowScale[i]);
    most = Math.max(most, matched.rowScale[i] / plain.rowScale[i]);
  }
  return most / least <= WIDEST_SPREAD ? matched : plain;
}

/** Puts large entries on the diagonal, scales them to about 1, and narrows the band around them. */
export function preparation(A: CsrMatrix): Required<Transformation> {
  const { colOrder, scaling } = maximumProductMatching(A);
  const rowOrder = reverseCuthillMcKee(permuted(A, naturalOrder(A.rows), colOrder));
  return {
    scaling: saferScaling(A, scaling),
    rowOrder,
    colOrder: rowOrder.map((i) => colOrder[i]),
  };
}
