// Operations on single columns. Lengths are in bytes.
import {
  get,
  loadAs,
  loadEntry,
  multiplyAdd,
  multiplySubtract,
  put,
  splat,
  storeEntry,
  VECTOR,
} from "./simd";

export function clear<T>(y: usize, length: usize): void {
  const whole = length & ~(VECTOR - 1);
  for (let i: usize = 0; i < whole; i += VECTOR) v128.store(y + i, i32x4.splat(0));
  for (let i = whole; i < length; i += sizeof<T>()) put<T>(y + i, 0);
}

export function copy<T>(y: usize, x: usize, length: usize): void {
  const whole = length & ~(VECTOR - 1);
  for (let i: usize = 0; i < whole; i += VECTOR) v128.store(y + i, v128.load(x + i));
  for (let i = whole; i < length; i += sizeof<T>()) store<T>(y + i, load<T>(x + i));
}

/** Copies `rows` entries of S to entries of T. */
export function convert<S, T>(y: usize, x: usize, rows: usize): void {
  if (sizeof<S>() === sizeof<T>()) {
    copy<T>(y, x, rows * sizeof<T>());
    return;
  }
  const whole = rows & ~3;
  for (let i: usize = 0; i < whole; i += 4) {
    const source = x + i * sizeof<S>();
    const target = y + i * sizeof<T>();
    if (sizeof<T>() === 8) {
      v128.store(target, loadAs<f32, f64>(source));
      v128.store(target, loadAs<f32, f64>(source + VECTOR / 2), 16);
    } else {
      const low = f32x4.demote_f64x2_zero(v128.load(source));
      const high = f32x4.demote_f64x2_zero(v128.load(source, 16));
      v128.store(target, i64x2.shuffle(low, high, 0, 2));
    }
  }
  for (let i = whole; i < rows; i++) put<T>(y + i * sizeof<T>(), get<S>(x + i * sizeof<S>()));
}

export function scale<T>(y: usize, length: usize, factor: f64): void {
  const factors = splat<T>(factor);
  const whole = length & ~(4 * VECTOR - 1);
  for (let at = y; at < y + whole; at += 4 * VECTOR) {
    v128.store(at, v128.mul<T>(v128.load(at), factors));
    v128.store(at, v128.mul<T>(v128.load(at, 16), factors), 16);
    v128.store(at, v128.mul<T>(v128.load(at, 32), factors), 32);
    v128.store(at, v128.mul<T>(v128.load(at, 48), factors), 48);
  }
  for (let i = whole; i < length; i += sizeof<T>()) put<T>(y + i, get<T>(y + i) * factor);
}

/** Multiplies a column by re + i·im. A real column has one plane, and ignores `im`. */
export function scalePlanes<T>(
  y: usize,
  stride: usize,
  planes: usize,
  length: usize,
  re: f64,
  im: f64,
): void {
  if (planes === 1) {
    scale<T>(y, length, re);
    return;
  }
  const c = splat<T>(re);
  const s = splat<T>(im);
  const z = y + stride;
  const whole = length & ~(VECTOR - 1);
  for (let i: usize = 0; i < whole; i += VECTOR) {
    const a = v128.load(y + i);
    const b = v128.load(z + i);
    v128.store(y + i, multiplySubtract<T>(b, s, v128.mul<T>(a, c)));
    v128.store(z + i, multiplyAdd<T>(b, c, v128.mul<T>(a, s)));
  }
  for (let i = whole; i < length; i += sizeof<T>()) {
    const a = loadEntry<T, T>(y + i);
    const b = loadEntry<T, T>(z + i);
    storeEntry<T>(y + i, multiplySubtract<T>(b, s, v128.mul<T>(a, c)));
    storeEntry<T>(z + i, multiplyAdd<T>(b, c, v128.mul<T>(a, s)));
  }
}
