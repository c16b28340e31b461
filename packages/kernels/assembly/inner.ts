// Inner products of columns that are stored as S, computed in T. Lengths and strides are in bytes;
// sums are added to float64 memory.
import { beat } from "./heartbeat";
import { Size } from "./layout";
import { loadAs, loadEntry, multiplyAdd, total } from "./simd";

function accumulate<T>(at: usize, sum: v128): void {
  store<f64>(at, load<f64>(at) + total<T>(sum));
}

/**
 * The register block: `across` columns of X against `down` columns of Y. It is always inlined with
 * both constant, which leaves no branch. 4×2 is the most that 16 vector registers hold. Every block
 * adds in the same order, so a product's bits do not depend on the columns beside it.
 */
function innerBlock<S, T>(
  across: i32,
  down: i32,
  x: usize,
  xStride: usize,
  y: usize,
  yStride: usize,
  length: usize,
  out: usize,
  outStride: usize,
): void {
  const segment = Size.Segment * sizeof<S>();
  const step: usize = (Size.Vector * sizeof<S>()) / sizeof<T>();
  const x1 = x + xStride;
  const x2 = x1 + xStride;
  const x3 = x2 + xStride;
  const y1 = y + yStride;
  const whole = length & ~(step - 1);
  for (let from: usize = 0; from < whole; from += segment) {
    const to = min<usize>(from + segment, whole);
    const zero = i32x4.splat(0);
    let s00 = zero;
    let s10 = zero;
    let s20 = zero;
    let s30 = zero;
    let s01 = zero;
    let s11 = zero;
    let s21 = zero;
    let s31 = zero;
    for (let i = from; i < to; i += step) {
      const b0 = loadAs<S, T>(y + i);
      const b1 = down > 1 ? loadAs<S, T>(y1 + i) : zero;
      const a0 = loadAs<S, T>(x + i);
      s00 = multiplyAdd<T>(a0, b0, s00);
      if (down > 1) s01 = multiplyAdd<T>(a0, b1, s01);
      if (across > 1) {
        const a1 = loadAs<S, T>(x1 + i);
        s10 = multiplyAdd<T>(a1, b0, s10);
        if (down > 1) s11 = multiplyAdd<T>(a1, b1, s11);
      }
      if (across > 2) {
        const a2 = loadAs<S, T>(x2 + i);
        s20 = multiplyAdd<T>(a2, b0, s20);
        if (down > 1) s21 = multiplyAdd<T>(a2, b1, s21);
      }
      if (across > 3) {
        const a3 = loadAs<S, T>(x3 + i);
        s30 = multiplyAdd<T>(a3, b0, s30);
        if (down > 1) s31 = multiplyAdd<T>(a3, b1, s31);
      }
    }
    accumulate<T>(out, s00);
    if (across > 1) accumulate<T>(out + 8, s10);
    if (across > 2) accumulate<T>(out + 16, s20);
    if (across > 3) accumulate<T>(out + 24, s30);
    if (down === 1) continue;
    accumulate<T>(out + outStride, s01);
    if (across > 1) accumulate<T>(out + outStride + 8, s11);
    if (across > 2) accumulate<T>(out + outStride + 16, s21);
    if (across > 3) accumulate<T>(out + outStride + 24, s31);
  }
  for (let i = whole; i < length; i += sizeof<S>()) {
    for (let b = 0; b < down; b++) {
      for (let a = 0; a < across; a++) {
        const left = loadEntry<S, T>(x + a * xStride + i);
        accumulate<T>(
          out + b * outStride + a * 8,
          v128.mul<T>(left, loadEntry<S, T>(y + b * yStride + i)),
        );
      }
    }
  }
}

/** out ← out + XᵀY */
export function inner<S, T>(
  x: usize,
  xStride: usize,
  xCols: usize,
  y: usize,
  yStride: usize,
  yCols: usize,
  length: usize,
  out: usize,
  outStride: usize,
): void {
  // Four columns of X stay in the cache while those of Y pass by.
  for (let i: usize = 0; i < xCols; i += 4) {
    const across = min<usize>(xCols - i, 4);
    const a = x + i * xStride;
    for (let j: usize = 0; j < yCols; j += 2) {
      const b = y + j * yStride;
      const sums = out + j * outStride + i * 8;
      if (j + 1 < yCols && across === 4)
        inline.always(innerBlock<S, T>(4, 2, a, xStride, b, yStride, length, sums, outStride));
      else if (j + 1 < yCols && across === 3)
        inline.always(innerBlock<S, T>(3, 2, a, xStride, b, yStride, length, sums, outStride));
      else if (j + 1 < yCols && across === 2)
        inline.always(innerBlock<S, T>(2, 2, a, xStride, b, yStride, length, sums, outStride));
      else if (j + 1 < yCols)
        inline.always(innerBlock<S, T>(1, 2, a, xStride, b, yStride, length, sums, outStride));
      else if (across === 4)
        inline.always(innerBlock<S, T>(4, 1, a, xStride, b, yStride, length, sums, outStride));
      else if (across === 3)
        inline.always(innerBlock<S, T>(3, 1, a, xStride, b, yStride, length, sums, outStride));
      else if (across === 2)
        inline.always(innerBlock<S, T>(2, 1, a, xStride, b, yStride, length, sums, outStride));
      else inline.always(innerBlock<S, T>(1, 1, a, xStride, b, yStride, length, sums, outStride));
    }
    beat();
  }
}

/** out ← out + XᵀX on and above the diagonal; below it, `out` is unspecified. */
export function gram<S, T>(x: usize, stride: usize, cols: usize, length: usize, out: usize): void {
  const outStride = cols * 8;
  for (let i: usize = 0; i < cols; i += 4) {
    const a = x + i * stride;
    const corner = out + i * outStride + i * 8;
    const pair = min<usize>(cols - i, 2);
    inner<S, T>(a, stride, pair, a, stride, pair, length, corner, outStride);
    const across = min<usize>(cols - i, 4);
    const right = corner + pair * outStride;
    inner<S, T>(
      a,
      stride,
      across,
      a + pair * stride,
      stride,
      cols - i - pair,
      length,
      right,
      outStride,
    );
  }
}
