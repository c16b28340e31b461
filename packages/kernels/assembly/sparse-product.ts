// The product with a real sparse matrix, which is a list of batches of rows: see `Batch`. Every row
// adds its terms in their stored order, so the form of its batch changes no bit.
import { beat } from "./heartbeat";
import { Batch, Form, Group, Product, Size } from "./layout";
import { loadEntry, multiplyAdd, storeEntry, VECTOR, word } from "./simd";

/**
 * The product for neighbouring rows that fill this many vectors. Their entries of x are neighbours
 * too, so nothing is gathered. Their values lie `apart` bytes from vector to vector, and `step` bytes
 * from entry to entry. Returns the address of the next value.
 */
function shiftedGroup<T>(
  vectors: i32,
  distances: usize,
  end: usize,
  values: usize,
  apart: usize,
  step: usize,
  x: usize,
  y: usize,
): usize {
  let s0 = i32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let at = distances; at < end; at += 4) {
    const source = x + word(at, 0);
    s0 = multiplyAdd<T>(v128.load(values), v128.load(source), s0);
    if (vectors > 1) s1 = multiplyAdd<T>(v128.load(values + apart), v128.load(source, 16), s1);
    if (vectors > 2) s2 = multiplyAdd<T>(v128.load(values + 2 * apart), v128.load(source, 32), s2);
    if (vectors > 2) s3 = multiplyAdd<T>(v128.load(values + 3 * apart), v128.load(source, 48), s3);
    values += step;
  }
  v128.store(y, s0);
  if (vectors > 1) v128.store(y, s1, 16);
  if (vectors > 2) v128.store(y, s2, 32);
  if (vectors > 2) v128.store(y, s3, 48);
  return values;
}

/** Returns the address of the next batch. */
function shiftedBatch<T>(batch: usize, apart: usize, x: usize, y: usize): usize {
  const distances = batch + 4 * Batch.Length;
  const end = distances + 4 * word(batch, Batch.Width);
  let streamed = word(end, 0);
  let values = (end + 4 + VECTOR - 1) & ~(VECTOR - 1);
  let i = word(batch, Batch.First) * sizeof<T>();
  const last = i + word(batch, Batch.Rows) * sizeof<T>();
  for (; i + 4 * VECTOR <= last; i += 4 * VECTOR) {
    streamed = inline.always(
      shiftedGroup<T>(4, distances, end, streamed, apart, VECTOR, x + i, y + i),
    );
  }
  if (i + 2 * VECTOR <= last) {
    values = inline.always(
      shiftedGroup<T>(2, distances, end, values, VECTOR, 2 * VECTOR, x + i, y + i),
    );
    i += 2 * VECTOR;
  }
  if (i < last)
    values = inline.always(shiftedGroup<T>(1, distances, end, values, 0, VECTOR, x + i, y + i));
  return values;
}

/** The address of the entry of a column that number `k` of a list of I names. */
function entryAt<T, I>(column: usize, list: usize, k: usize): usize {
  return column + ((load<I>(list + k * sizeof<I>()) as usize) << alignof<T>());
}

/** The entries of x that a list names from number `k` on, as many as fill a vector. */
function gather<T, I>(x: usize, list: usize, k: usize): v128 {
  let v = loadEntry<T, T>(inline.always(entryAt<T, I>(x, list, k)));
  v = v128.load_lane<T>(inline.always(entryAt<T, I>(x, list, k + 1)), v, 1);
  if (sizeof<T>() === 4) {
    v = v128.load32_lane(inline.always(entryAt<T, I>(x, list, k + 2)), v, 2);
    v = v128.load32_lane(inline.always(entryAt<T, I>(x, list, k + 3)), v, 3);
  }
  return v;
}

function scatter<T, I>(y: usize, list: usize, k: usize, v: v128): void {
  storeEntry<T>(inline.always(entryAt<T, I>(y, list, k)), v);
  v128.store_lane<T>(inline.always(entryAt<T, I>(y, list, k + 1)), v, 1);
  if (sizeof<T>() === 4) {
    v128.store32_lane(inline.always(entryAt<T, I>(y, list, k + 2)), v, 2);
    v128.store32_lane(inline.always(entryAt<T, I>(y, list, k + 3)), v, 3);
  }
}

/** All rows have one width, so the processor foresees where each ends. Returns the next batch. */
function scatteredBatch<T, I>(batch: usize, x: usize, y: usize): usize {
  const list = Group.Rows * sizeof<I>();
  const line = list + Group.Rows * sizeof<T>();
  const length = list + word(batch, Batch.Width) * line;
  let at = batch + 4 * Batch.Length;
  for (let left = word(batch, Batch.Rows); left > 0; left -= Group.Rows) {
    const rows = at;
    let low = i32x4.splat(0);
    let high = low;
    for (at += list; at < rows + length; at += line) {
      low = multiplyAdd<T>(v128.load(at + list), inline.always(gather<T, I>(x, at, 0)), low);
      if (sizeof<T>() === 8)
        high = multiplyAdd<T>(
          v128.load(at + list, 16),
          inline.always(gather<T, I>(x, at, 2)),
          high,
        );
    }
    inline.always(scatter<T, I>(y, rows, 0, low));
    if (sizeof<T>() === 8) inline.always(scatter<T, I>(y, rows, 2, high));
  }
  return at;
}

/** A row that found no others of its width. Returns the next batch. */
function singleRow<T>(batch: usize, x: usize, y: usize): usize {
  const distances = batch + 4 * Batch.Length;
  const end = distances + 4 * word(batch, Batch.Width);
  const i = word(batch, Batch.First) * sizeof<T>();
  let values = (end + 4 + VECTOR - 1) & ~(VECTOR - 1);
  let sum = i32x4.splat(0);
  for (let at = distances; at < end; at += 4, values += sizeof<T>()) {
    sum = multiplyAdd<T>(loadEntry<T, T>(values), loadEntry<T, T>(x + i + word(at, 0)), sum);
  }
  storeEntry<T>(y + i, sum);
  return values;
}

/** Rows `from` to `to - 1` of y ← A·x, which are whole segments. */
export function sparseProduct<T>(matrix: usize, x: usize, y: usize, from: usize, to: usize): void {
  for (let row = from; row < to; row += Size.Segment) {
    const xs = x + row * sizeof<T>();
    const ys = y + row * sizeof<T>();
    const end = word(matrix, Product.Segments + row / Size.Segment + 1);
    for (let batch = word(matrix, Product.Segments + row / Size.Segment); batch < end; ) {
      const form = word(batch, Batch.Form);
      if (form === Form.Shifted)
        batch = shiftedBatch<T>(batch, word(matrix, Product.Apart), xs, ys);
      else if (form === Form.Near) batch = scatteredBatch<T, i16>(batch, xs, ys);
      else if (form === Form.Far) batch = scatteredBatch<T, i32>(batch, xs, ys);
      else batch = singleRow<T>(batch, xs, ys);
      batch = (batch + VECTOR - 1) & ~(VECTOR - 1);
    }
  }
  beat();
}
