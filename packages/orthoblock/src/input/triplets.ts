import { type CsrMatrix, InputError } from "@orthoblock/core";
import {
  fromTriplets as assemble,
  tripletPattern as patternOf,
  type TripletPattern,
  type Triplets,
} from "@orthoblock/sparse";
import { checkNumbers, checkShape, describe, type Indices, toIndices } from "./values.js";

const MAX_SIZE: number = 2 ** 31 - 1;

interface Places extends Pick<Triplets, "rows" | "cols"> {
  readonly row: Indices;
  readonly col: Indices;
}

function checked(triplets: Places, form: string): Omit<Triplets, "data"> {
  if (typeof triplets !== "object" || triplets === null) {
    throw new InputError(`triplets must be ${form}, got ${describe(triplets)}`);
  }
  checkShape(triplets, "triplets");
  if (Math.max(triplets.rows, triplets.cols) > MAX_SIZE) {
    throw new InputError(`a sparse matrix has at most ${MAX_SIZE} rows and columns`);
  }
  const { rows, cols, row, col } = triplets;
  return { rows, cols, row: toIndices(row, "triplets.row"), col: toIndices(col, "triplets.col") };
}

/**
 * A sparse matrix from its entries in any order: entry k lies at (`row[k]`, `col[k]`), counting
 * from 0. Duplicates are summed.
 *
 * @throws InputError for malformed input or an index out of range.
 * @example
 * import { fromTriplets } from "orthoblock";
 * const A = fromTriplets({ rows: 2, cols: 2, row: [0, 1, 1], col: [0, 0, 1], data: [4, 1, 3] });
 */
export function fromTriplets(triplets: Places & Pick<Triplets, "data" | "field">): CsrMatrix {
  const places = checked(triplets, "{ rows, cols, row, col, data }");
  const { data, field } = triplets;
  checkNumbers(data, "triplets.data");
  return assemble({ ...places, data, field });
}

/**
 * The places of `fromTriplets`, sorted once. Each `fill` then only adds up new values.
 *
 * @example
 * import { tripletPattern } from "orthoblock";
 * const pattern = tripletPattern({ rows: 2, cols: 2, row: [0, 1, 1], col: [0, 0, 1] });
 * const A = pattern.fill([4, 1, 3]);
 */
export function tripletPattern(triplets: Places): TripletPattern {
  const places = checked(triplets, "{ rows, cols, row, col }");
  const [pattern, { rows, cols }] = [patternOf(places), places];
  return {
    fill(data, field): CsrMatrix {
      checkShape({ rows, cols, field }, "triplets");
      checkNumbers(data, "triplets.data");
      return pattern.fill(data, field);
    },
  };
}
