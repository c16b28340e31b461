import { type Field, type FloatArray, partsOf } from "../matrix.js";
import type { Arithmetic } from "./arithmetic.js";

/** Rounds plain numbers of `field` into the words of `arithmetic`, filling `words`. */
export function encode(
  arithmetic: Arithmetic,
  values: ArrayLike<number>,
  field: Field | undefined,
  words: Float64Array,
): void {
  const parts = partsOf(field);
  for (let k = 0, n = words.length / arithmetic.words; k < n; k++) {
    const imaginary = parts === 2 ? values[2 * k + 1] : 0;
    arithmetic.store(words, k, arithmetic.from(values[parts * k], imaginary));
  }
}

/** Writes the numbers in `words` to `values` as plain numbers of the arithmetic's field. */
export function decode(arithmetic: Arithmetic, words: Float64Array, values: FloatArray): void {
  const parts = partsOf(arithmetic.field);
  for (let k = 0, n = words.length / arithmetic.words; k < n; k++) {
    const x = arithmetic.load(words, k);
    values[parts * k] = arithmetic.real(x);
    if (parts === 2) values[2 * k + 1] = arithmetic.imaginary(x);
  }
}
