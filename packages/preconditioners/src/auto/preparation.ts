import type { CsrMatrix } from "@orthoblock/core";
import {
  equilibration,
  maximumProductMatching,
  naturalOrder,
  permuted,
  reverseCuthillMcKee,
  type Scaling,
} from "@orthoblock/sparse";
import { entriesOf } from "../matrix/entries.js";
import { diagonalOf } from "../matrix/parts.js";
import type { Transformation } from "../transformation.js";

interface Preparation extends Required<Transformation> {
  /** Its part of the preconditioner's name. */
  readonly prefix: string;
}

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

/** Scales, puts column `colOrder[i]` on the diagonal in row i, and narrows the band around it. */
function narrowed(
  prefix: string,
  A: CsrMatrix,
  scaling: Scaling,
  colOrder: Int32Array,
): Preparation {
  const rowOrder = reverseCuthillMcKee(permuted(A, naturalOrder(A.rows), colOrder));
  return { prefix, scaling, rowOrder, colOrder: rowOrder.map((i) => colOrder[i]) };
}

function hasFullDiagonal(A: CsrMatrix): boolean {
  const [entries, diagonal] = [entriesOf(A.field), diagonalOf(A)];
  for (let i = 0; i < A.rows; i++) if (entries.size(diagonal, i) === 0) return false;
  return true;
}

/**
 * The forms of A that are worth factoring. Under strong convection a matching trades a sound diagonal
 * for larger entries that make the factors unstable, so a diagonal without zeros gets the first try.
 */
export function* preparations(A: CsrMatrix): Generator<Preparation> {
  const { colOrder, scaling } = maximumProductMatching(A);
  if (colOrder.some((j, i) => j !== i) && hasFullDiagonal(A)) {
    yield narrowed("equilibrated-rcm", A, equilibration(A), naturalOrder(A.rows));
  }
  yield narrowed("matched-rcm", A, saferScaling(A, scaling), colOrder);
}
