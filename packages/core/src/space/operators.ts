// Operators between spaces of different heights.
import { InputError } from "../errors.js";
import { Small } from "../small/small.js";
import type { Block } from "./block.js";
import type { Operator, Space } from "./space.js";

/**
 * A space in which this process holds `rows` rows, and which shares the queue, the memory, the threads
 * and the `close` of `space`. Operators lead from one sibling to another.
 */
export function sibling(space: Space, rows: number): Space {
  if (space.withRows) return space.withRows(rows);
  throw new InputError(`the back end ${space.backend} has no spaces of other heights`);
}

/**
 * The operator whose row k is row `rows[k]` of its operand. Its adjoint adds each row to that place,
 * which is a scatter-add.
 */
export function gather(range: Space, domain: Space, rows: ArrayLike<number>): Operator {
  const { length } = rows;
  const indptr = new Int32Array(length + 1);
  for (let k = 0; k < length; k++) {
    if (!(Number.isInteger(rows[k]) && rows[k] >= 0 && rows[k] < domain.rows)) {
      throw new InputError(`gather: a space of ${domain.rows} rows has no row ${rows[k]}`);
    }
    indptr[k + 1] = k + 1;
  }
  const data = new Float64Array(length).fill(1);
  const picks = { rows: length, cols: domain.rows, indptr, indices: rows, data };
  return range.sparseProduct(picks, domain);
}

/** Y ← Y − A·X, for any operator whose range is `range`. */
export function subtractApplied(range: Space, A: Operator, X: Block, Y: Block): void {
  if (A.subtractFrom) {
    A.subtractFrom(X, Y);
    return;
  }
  const image = range.withArithmetic(Y.arithmetic).allocate(Y.cols);
  A.apply(X, image);
  range.subtractProduct(Y, image, Small.identity(Y.arithmetic, Y.cols));
  range.release(image);
}
