import { type CsrLike, type CsrMatrix, InputError } from "@orthoblock/core";
import { sorted } from "./convert.js";
import { transposedInOrder } from "./transpose.js";

/**
 * The place of each index in `order`: the inverse permutation.
 *
 * @throws InputError unless `order` holds each of 0 to `length - 1` once.
 */
export function inverseOrder(order: ArrayLike<number>, length: number = order.length): Int32Array {
  if (order.length !== length) {
    throw new InputError(`an order of ${length} indices cannot have ${order.length} entries`);
  }
  const place = new Int32Array(length).fill(-1);
  for (let k = 0; k < length; k++) {
    if (place[order[k]] !== -1) {
      throw new InputError(
        `an order must hold each of 0 to ${length - 1} once, but its entry ${k} is ${order[k]}`,
      );
    }
    place[order[k]] = k;
  }
  return place;
}

/** The matrix whose entry (i, j) is A's entry (`rowOrder[i]`, `colOrder[j]`), with sorted rows. */
export function permuted(
  A: CsrLike,
  rowOrder: ArrayLike<number>,
  colOrder: ArrayLike<number> = rowOrder,
): CsrMatrix {
  // Only to refuse what is no permutation.
  inverseOrder(rowOrder, A.rows);
  inverseOrder(colOrder, A.cols);
  return sorted(transposedInOrder(transposedInOrder(A, rowOrder), colOrder));
}
