// Sparse sign sketches and CountSketch: each row of X is added to a few rows of the sums.
import { beat } from "../heartbeat";
import { Sketch } from "../layout";
import { VECTOR, word } from "../simd";
import { draw, QUAD, quadsOf } from "./random";
import { addSigned, groupVectors, lastStride, loadAcross, signFrom } from "./rows";

function bandStart(sketch: usize, e: usize): u32 {
  const size = word(sketch, Sketch.Size) as u64;
  return (((e as u64) * size) / (word(sketch, Sketch.Nonzeros) as u64)) as u32;
}

/**
 * Finds the nonzeros of `rows` columns of Θ. Each is the offset of its row of the sums, plus 1 for a
 * minus sign. Four columns share a vector, and their nonzeros follow each other.
 */
function findSlots(sketch: usize, top: usize, rows: usize, slots: usize, draws: usize): void {
  const nonzeros = word(sketch, Sketch.Nonzeros);
  const pitch = i32x4.splat(word(sketch, Sketch.Pitch) as i32);
  const one = i32x4.splat(1);
  for (let e: usize = 0; e < nonzeros; e++) {
    if (e % 4 === 0) draw(sketch, top, e / 4, rows, draws);
    const first = i32x4.splat(bandStart(sketch, e));
    const count = i32x4.shl(i32x4.sub(i32x4.splat(bandStart(sketch, e + 1)), first), 1);
    const half = draws + (e & 2) * (VECTOR / 2);
    for (let quad: usize = 0; quad < quadsOf(rows); quad++) {
      let bits = v128.load(half + quad * QUAD);
      if (e & 1) bits = i16x8.shuffle(bits, bits, 1, 0, 3, 2, 5, 4, 7, 6);
      const low = i64x2.extmul_low_i32x4_u(bits, count);
      const pick = i32x4.shuffle(low, i64x2.extmul_high_i32x4_u(bits, count), 1, 3, 5, 7);
      const offset = i32x4.mul(i32x4.add(first, i32x4.shr_u(pick, 1)), pitch);
      v128.store(slots + (quad * nonzeros + e) * VECTOR, v128.or(offset, v128.and(pick, one)));
    }
  }
}

/** Adds the rows of a group of columns. It is always inlined with `vectors` constant. */
function scatter<S>(
  vectors: i32,
  x: usize,
  stride: usize,
  last: usize,
  rows: usize,
  slots: usize,
  nonzeros: usize,
  sums: usize,
): void {
  for (let i: usize = 0; i < rows; i++) {
    const row = x + i * sizeof<S>();
    const a = loadAcross<S>(row, vectors === 1 ? last : stride);
    const b = vectors > 1 ? loadAcross<S>(row + 2 * stride, vectors === 2 ? last : stride) : a;
    const c = vectors > 2 ? loadAcross<S>(row + 4 * stride, stride) : a;
    const d = vectors > 2 ? loadAcross<S>(row + 6 * stride, last) : a;
    let slot = slots + (i / 4) * nonzeros * VECTOR + (i & 3) * 4;
    const end = slot + nonzeros * VECTOR;
    do {
      const target = sums + (word(slot, 0) & ~1);
      const sign = signFrom(slot);
      addSigned(target, a, sign);
      if (vectors > 1) addSigned(target + VECTOR, b, sign);
      if (vectors > 2) addSigned(target + 2 * VECTOR, c, sign);
      if (vectors > 2) addSigned(target + 3 * VECTOR, d, sign);
      slot += VECTOR;
    } while (slot < end);
  }
}

/** @param scratch - Room for nonzeros + 2 words a row, in whole quads. */
export function sparseSignSketch<S>(
  sketch: usize,
  x: usize,
  stride: usize,
  cols: usize,
  top: usize,
  rows: usize,
  sums: usize,
  scratch: usize,
): void {
  const nonzeros = word(sketch, Sketch.Nonzeros);
  const slots = scratch + quadsOf(rows) * QUAD;
  findSlots(sketch, top, rows, slots, scratch);
  for (let j: usize = 0; j < cols; ) {
    const vectors = groupVectors(cols - j);
    const last = lastStride(vectors, cols - j, stride);
    const group = x + j * stride;
    const out = sums + j * 8;
    if (vectors === 4)
      inline.always(scatter<S>(4, group, stride, last, rows, slots, nonzeros, out));
    else if (vectors === 2)
      inline.always(scatter<S>(2, group, stride, last, rows, slots, nonzeros, out));
    else inline.always(scatter<S>(1, group, stride, last, rows, slots, nonzeros, out));
    j += 2 * vectors;
    beat();
  }
}
