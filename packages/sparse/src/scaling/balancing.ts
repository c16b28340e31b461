import type { CsrLike, CsrMatrix } from "@orthoblock/core";
import { checkSquare } from "../check.js";
import { transposed } from "../transpose.js";
import { magnitudes, type Scaling } from "./scaling.js";

/** Long chains converge slowly, and the limit keeps the time linear. */
const MOST_SWEEPS: number = 30;
/** A step must shrink the row and the column to this share of their sum. */
const WORTHWHILE: number = 0.95;
/** Quotients of two factors must stay finite. */
const LARGEST_FACTOR: number = 2 ** 500;

/** The 1-norm of row i when scaled by `own[i]` and by `others`, without the entry in column `skipped`. */
function rowNorm(
  A: CsrMatrix,
  i: number,
  own: Float64Array,
  others: Float64Array,
  skipped: number,
): number {
  let sum = 0;
  for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
    if (A.indices[k] !== skipped) sum += A.data[k] * (own[i] * others[A.indices[k]]);
  }
  return sum;
}

/**
 * The scaling D·A·D⁻¹ that brings each row's 1-norm near its column's. D holds powers of two, so
 * the eigenvalues stay exactly as they are. With `diagonal` the norms count that entry too, which
 * shrinks a triangle to the size of its diagonal and no further.
 *
 * @see Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors",
 *   1969.
 */
export function balancing(
  A: CsrLike,
  { diagonal = false }: { readonly diagonal?: boolean } = {},
): Scaling {
  checkSquare(A, "balancing");
  const byRows = magnitudes(A);
  const byColumns = transposed(byRows);
  const rowScale = new Float64Array(A.rows).fill(1);
  const colScale = rowScale.slice();
  for (let sweep = 0, changed = true; changed && sweep < MOST_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < A.rows; i++) {
      const row = rowNorm(byRows, i, rowScale, colScale, diagonal ? -1 : i);
      const column = rowNorm(byColumns, i, colScale, rowScale, diagonal ? -1 : i);
      if (row === 0 || column === 0) continue;
      const wanted = rowScale[i] * 2 ** Math.round((Math.log2(column) - Math.log2(row)) / 2);
      const factor = Math.max(1 / LARGEST_FACTOR, Math.min(wanted, LARGEST_FACTOR)) / rowScale[i];
      if (!(row * factor + column / factor < WORTHWHILE * (row + column))) continue;
      rowScale[i] *= factor;
      colScale[i] /= factor;
      changed = true;
    }
  }
  return { rowScale, colScale };
}
