// Substitution from the right. Lengths and strides are in bytes.
import { scale, scalePlanes } from "./columns";
import { get, multiplySubtract, put, VECTOR } from "./simd";
import { subtractProduct } from "./update";

/** Solves two columns with a 2×2 triangle whose diagonal holds reciprocals; `length` is whole vectors. */
function solvePair<T>(y: usize, stride: usize, length: usize, r: usize, rStride: usize): void {
  const first = v128.load_splat<T>(r);
  const coupling = v128.load_splat<T>(r + rStride);
  const second = v128.load_splat<T>(r + rStride + sizeof<T>());
  const y1 = y + stride;
  for (let i: usize = 0; i < length; i += VECTOR) {
    const q = v128.mul<T>(v128.load(y + i), first);
    const rest = multiplySubtract<T>(q, coupling, v128.load(y1 + i));
    v128.store(y + i, q);
    v128.store(y1 + i, v128.mul<T>(rest, second));
  }
}

function solveColumn<T>(y: usize, length: usize, diagonal: f64, divide: bool): void {
  if (divide)
    for (let at = y; at < y + length; at += sizeof<T>()) put<T>(at, get<T>(at) / diagonal);
  else scale<T>(y, length, diagonal);
}

/** Divides a complex column by re + i·im, and never squares the divisor, which could overflow. */
function divideComplex<T>(y: usize, stride: usize, length: usize, re: f64, im: f64): void {
  const larger = max<f64>(abs<f64>(re), abs<f64>(im));
  const c = re / larger;
  const s = im / larger;
  const size = c * c + s * s;
  scalePlanes<T>(y, stride, 2, length, c / size, -s / size);
  solveColumn<T>(y, length, larger, true);
  solveColumn<T>(y + stride, length, larger, true);
}

/**
 * Y ← Y·R⁻¹. The diagonal of R holds reciprocals, or the pivots themselves if `divide` is set. With
 * two planes, R is the real form of a complex triangle, and each pair is one complex column.
 */
export function solveRight<T>(
  y: usize,
  stride: usize,
  planes: usize,
  cols: usize,
  length: usize,
  r: usize,
  divide: bool,
): void {
  const size = sizeof<T>();
  const rStride = cols * size;
  for (let j: usize = 0; j < cols; j += 2) {
    const pair = min<usize>(cols - j, 2);
    const target = y + j * stride;
    const corner = r + j * rStride + j * size;
    subtractProduct<T, T>(y, stride, j, target, stride, pair, length, r + j * rStride, rStride);

    if (planes === 2) {
      const re = get<T>(corner);
      const im = get<T>(corner + rStride);
      if (divide) divideComplex<T>(target, stride, length, re, im);
      else scalePlanes<T>(target, stride, planes, length, re, im);
      continue;
    }
    const paired = pair === 2 && !divide ? length & ~(VECTOR - 1) : 0;
    if (paired > 0) solvePair<T>(target, stride, paired, corner, rStride);
    if (paired === length) continue;
    const rest = target + paired;
    solveColumn<T>(rest, length - paired, get<T>(corner), divide);
    if (pair === 1) continue;
    subtractProduct<T, T>(rest, 0, 1, rest + stride, 0, 1, length - paired, corner + rStride, 0);
    solveColumn<T>(rest + stride, length - paired, get<T>(corner + rStride + size), divide);
  }
}
