import { allocateArray } from "@orthoblock/core";

const LEAST_LENGTH: number = 1024;
const GROWTH: number = 16;

/**
 * An array with the content of `array` and room for `needed` numbers, so that memory follows the
 * data and not what a header claims. Lengths are counted down from `declared`: the last one is
 * exact, and the last copy moves only a sixteenth. Without `declared` they double.
 */
export function grow<T extends Float64Array | Int32Array>(
  array: T,
  needed: number,
  declared: number = 2 * needed,
): T {
  if (needed <= array.length) return array;
  let length = declared;
  while (length / GROWTH >= Math.max(needed, LEAST_LENGTH)) length = Math.ceil(length / GROWTH);
  const Type = array instanceof Int32Array ? Int32Array : Float64Array;
  const grown = allocateArray<Float64Array | Int32Array>(Type, length, "the matrix");
  grown.set(array);
  return grown as T;
}

/** Numbers whose count is not known beforehand. */
export class NumberList {
  data: Float64Array = new Float64Array(16);
  length: number = 0;

  push(value: number): void {
    if (this.length === this.data.length) {
      this.data = grow(this.data, this.length + 1);
    }
    this.data[this.length++] = value;
  }

  /** The numbers, sharing the list's memory. */
  take(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}
