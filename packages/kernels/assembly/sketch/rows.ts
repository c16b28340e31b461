// Sparse and Hadamard sketches add whole rows, so their vectors lie across the columns.

/** The vectors across the next group of columns, when this many are left: 4, 2 or 1. */
export function groupVectors(left: usize): usize {
  return left > 6 ? 4 : left > 2 ? 2 : 1;
}

/** Bytes from the group's last column but one to its last. An odd column is taken twice. */
export function lastStride(vectors: usize, left: usize, stride: usize): usize {
  return left < 2 * vectors ? 0 : stride;
}

/** Two entries of a row, as float64. */
export function loadAcross<S>(x: usize, stride: usize): v128 {
  if (sizeof<S>() === 8) return v128.load64_lane(x + stride, v128.load64_zero(x), 1);
  return f64x2.promote_low_f32x4(v128.load32_lane(x + stride, v128.load32_zero(x), 1));
}

/** The sign bits, if the lowest bit of the word at `at` is set. */
export function signFrom(at: usize): v128 {
  return i64x2.shl(v128.load32_splat(at), 63);
}

export function addSigned(sum: usize, term: v128, sign: v128): void {
  v128.store(sum, f64x2.add(v128.load(sum), v128.xor(term, sign)));
}
