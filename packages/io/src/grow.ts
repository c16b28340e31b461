import { allocateArray } from "@orthoblock/core";

const LEAST_LENGTH: number = 1024;
const GROWTH: number = 4;

/**
 * An array with the content of `array` and room for `needed` numbers, so that memory follows the
 * data and not what a header claims. Lengths are counted down from `declared`: the last one is
 * exact, and the last copy moves only a quarter.
 */
export function grow<T extends Float64Array | Int32Array>(
  array: T,
  needed: number,
  declared: number,
): T {
  if (needed <= array.length) return array;
  let length = declared;
  while (length / GROWTH >= Math.max(needed, LEAST_LENGTH)) length = Math.ceil(length / GROWTH);
  const Type = array instanceof Int32Array ? Int32Array : Float64Array;
  const grown = allocateArray<Float64Array | Int32Array>(Type, length, "the matrix");
  grown.set(array);
  return grown as T;
}
