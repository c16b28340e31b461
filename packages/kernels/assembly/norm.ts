// 2-norms from three sums of squares, so that no square overflows or underflows, after Blue,
// "A portable Fortran program to find the Euclidean norm of a vector", 1978.
import { clear } from "./columns";
import { inner } from "./inner";
import { Size } from "./layout";
import { get } from "./simd";

export function powerOfTwo(exponent: i64): f64 {
  return reinterpret<f64>((exponent + 1023) << 52);
}

const SHIFT: i64 = 600;

/** Adds the squares of a column of `length` bytes to the three float64 at `sums`. */
export function addSquares<S, T>(x: usize, length: usize, sums: usize): void {
  const before = load<f64>(sums, 8);
  store<f64>(sums, 0, 8);
  inner<S, T>(x, 0, 1, x, 0, 1, length, sums + 8, 0);
  const plain = load<f64>(sums, 8);
  const limit = powerOfTwo(sizeof<T>() === 8 ? 900 : 90);
  if (plain * limit >= 1 && plain <= limit) {
    store<f64>(sums, before + plain, 8);
    return;
  }
  store<f64>(sums, before, 8);
  // Every float32 has a square in float64.
  const direction: i32 = sizeof<S>() === 4 ? 0 : plain < 1 ? -1 : 1;
  const factor = powerOfTwo(-SHIFT * direction);
  const target = sums + 8 + 8 * direction;
  for (let from: usize = 0; from < length; from += Size.Segment) {
    let sum: f64 = 0;
    for (let i = from; i < min<usize>(from + Size.Segment, length); i += sizeof<S>()) {
      const entry = get<S>(x + i) * factor;
      sum += entry * entry;
    }
    store<f64>(target, load<f64>(target) + sum);
  }
}

/** The norm that three sums stand for. A sum that is too small to matter underflows. */
function normFromSums(tiny: f64, ordinary: f64, huge: f64): f64 {
  const up = powerOfTwo(SHIFT);
  const down = powerOfTwo(-SHIFT);
  if (huge !== 0) return sqrt<f64>(huge + ordinary * down * down) * up;
  if (ordinary !== 0) return sqrt<f64>(ordinary + tiny * down * down);
  return sqrt<f64>(tiny) * down;
}

/** ‖x‖₂ of a real or complex column, with room for three float64 at `sums`. */
export function norm<T>(x: usize, stride: usize, planes: usize, length: usize, sums: usize): f64 {
  clear<f64>(sums, Size.NormSums * 8);
  for (let p: usize = 0; p < planes; p++) addSquares<T, T>(x + p * stride, length, sums);
  return normFromSums(load<f64>(sums), load<f64>(sums, 8), load<f64>(sums, 16));
}
