import { addDoubled } from "./double-double";
import { VECTOR } from "./simd";

/**
 * Adds every part's partial sums to the first part's, in the order of the rows.
 *
 * @param length - Bytes of sums, in whole vectors.
 * @param stride - Bytes from one part's sums to the next's.
 * @param doubled - Whether each vector is one double-double, and not two float64.
 */
export function addPartials(
  first: usize,
  length: usize,
  stride: usize,
  parts: usize,
  doubled: bool,
): void {
  for (let part: usize = 1; part < parts; part++) {
    for (let at = first; at < first + length; at += VECTOR) {
      const term = v128.load(at + part * stride);
      if (doubled) addDoubled(at, term);
      else v128.store(at, f64x2.add(v128.load(at), term));
    }
  }
}
