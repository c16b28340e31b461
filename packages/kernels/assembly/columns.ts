// Operations on single columns. Lengths are in bytes.
import { get, put, splat, VECTOR } from "./simd";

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

export function scale<T>(y: usize, length: usize, factor: f64): void {
  const factors = splat<T>(factor);
  const whole = length & ~(VECTOR - 1);
  for (let i: usize = 0; i < whole; i += VECTOR) {
    v128.store(y + i, v128.mul<T>(v128.load(y + i), factors));
  }
  for (let i = whole; i < length; i += sizeof<T>()) put<T>(y + i, get<T>(y + i) * factor);
}
