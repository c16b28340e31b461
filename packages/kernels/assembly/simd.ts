import { Size } from "./layout";

/** Bytes in a vector. */
export const VECTOR: usize = Size.Vector;

/** a·b + c */
export function multiplyAdd<T>(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return v128.relaxed_madd<T>(a, b, c);
  return v128.add<T>(c, v128.mul<T>(a, b));
}

/** c − a·b */
export function multiplySubtract<T>(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return v128.relaxed_nmadd<T>(a, b, c);
  return v128.sub<T>(c, v128.mul<T>(a, b));
}

/** The sum of the lanes. */
export function total<T>(v: v128): f64 {
  if (sizeof<T>() === 8) return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
  const low = f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1);
  return (low + (f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3))) as f64;
}

/** Entries stored as S, as many as make a vector of T, which is S or wider. */
export function loadAs<S, T>(at: usize): v128 {
  if (sizeof<S>() === sizeof<T>()) return v128.load(at);
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** One entry in the first lane and zeros in the others, for the rows after the last whole vector. */
export function loadEntry<S, T>(at: usize): v128 {
  if (sizeof<S>() === 8) return v128.load64_zero(at);
  return sizeof<T>() === 8 ? f64x2.promote_low_f32x4(v128.load32_zero(at)) : v128.load32_zero(at);
}

export function storeEntry<T>(at: usize, v: v128): void {
  v128.store_lane<T>(at, v, 0);
}

/** An entry of either precision, as float64. */
export function get<T>(at: usize): f64 {
  return sizeof<T>() === 8 ? load<f64>(at) : (load<f32>(at) as f64);
}

export function put<T>(at: usize, value: f64): void {
  if (sizeof<T>() === 8) store<f64>(at, value);
  else store<f32>(at, value as f32);
}

export function splat<T>(value: f64): v128 {
  return sizeof<T>() === 8 ? f64x2.splat(value) : f32x4.splat(value as f32);
}

/** Word `index` of a table of addresses or counts. */
export function word(table: usize, index: usize): usize {
  return load<u32>(table + index * 4) as usize;
}
