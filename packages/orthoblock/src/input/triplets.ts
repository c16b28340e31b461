import { type CsrMatrix, InputError } from "@orthoblock/core";
import { fromTriplets as assemble, type Triplets } from "@orthoblock/sparse";
import { checkNumbers, checkShape, describe, type Indices, toIndices } from "./values.js";

const MAX_SIZE: number = 2 ** 31 - 1;

/**
 * A sparse matrix from its entries in any order: entry k lies at (`row[k]`, `col[k]`), counting
 * from 0. Duplicates are summed.
 *
 * @throws InputError for malformed input or an index out of range.
 * @example
 * import { fromTriplets } from "orthoblock";
 * const A = fromTriplets({ rows: 2, cols: 2, row: [0, 1, 1], col: [0, 0, 1], data: [4, 1, 3] });
 */
export function fromTriplets(
  triplets: Omit<Triplets, "row" | "col"> & { readonly row: Indices; readonly col: Indices },
): CsrMatrix {
  if (typeof triplets !== "object" || triplets === null) {
    throw new InputError(
      `triplets must be { rows, cols, row, col, data }, got ${describe(triplets)}`,
    );
  }
  checkShape(triplets, "triplets");
  if (Math.max(triplets.rows, triplets.cols) > MAX_SIZE) {
    throw new InputError(`a sparse matrix has at most ${MAX_SIZE} rows and columns`);
  }
  const { rows, cols, data, field } = triplets;
  const row = toIndices(triplets.row, "triplets.row");
  const col = toIndices(triplets.col, "triplets.col");
  checkNumbers(data, "triplets.data");
  return assemble({ rows, cols, row, col, data, field });
}
