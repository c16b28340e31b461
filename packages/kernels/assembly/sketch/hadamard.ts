// Subsampled randomized Hadamard transforms. H is a Kronecker product, so each short piece of rows is
// transformed alone, and each kept row takes one row of that, under a sign.
import { clear } from "../columns";
import { beat } from "../heartbeat";
import { Size, Sketch } from "../layout";
import { VECTOR, word } from "../simd";
import { bitOf, draw, QUAD } from "./random";
import { addSigned, groupVectors, lastStride, loadAcross, signFrom } from "./rows";

const PIECE: usize = Size.Segment;

/** The fast Walsh-Hadamard transform of rows of `width` bytes, two levels at a time. */
function transform(piece: usize, width: usize, length: usize): void {
  const end = piece + length * width;
  let half = width;
  for (; half * 4 <= length * width; half *= 4) {
    for (let block = piece; block < end; block += 4 * half) {
      for (let at = block; at < block + half; at += VECTOR) {
        const a = v128.load(at);
        const b = v128.load(at + half);
        const c = v128.load(at + 2 * half);
        const d = v128.load(at + 3 * half);
        v128.store(at, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
        v128.store(at + half, f64x2.add(f64x2.sub(a, b), f64x2.sub(c, d)));
        v128.store(at + 2 * half, f64x2.sub(f64x2.add(a, b), f64x2.add(c, d)));
        v128.store(at + 3 * half, f64x2.sub(f64x2.sub(a, b), f64x2.sub(c, d)));
      }
    }
  }
  for (let at = piece; at + half < end; at += VECTOR) {
    const a = v128.load(at);
    const b = v128.load(at + half);
    v128.store(at, f64x2.add(a, b));
    v128.store(at + half, f64x2.sub(a, b));
  }
}

/** For each row from `from` to `to - 1`, 1 if its sign is flipped before the transform. */
function findFlips(sketch: usize, from: usize, to: usize, flips: usize, draws: usize): void {
  const first = from / 64;
  draw(sketch, first, 0, (to - 1) / 64 - first + 1, draws);
  for (let i = from; i < to; i++)
    store<u32>(flips + (i - from) * 4, bitOf(draws, i / 64 - first, i) as u32);
}

/** For each kept row, twice the row that it takes of the piece at `start`, plus 1 for a minus sign. */
function findPicks(sketch: usize, start: usize, length: usize, picks: usize, draws: usize): void {
  const block = ((start as u64) >> (word(sketch, Sketch.LogOrder) as u64)) as usize;
  for (let k: usize = 0; k < word(sketch, Sketch.Size); k++) {
    if (block > 0 && k % 64 === 0) draw(sketch, block, 2 + k / 64, 1, draws);
    const kept = word(sketch, Sketch.Kept + k);
    const flipped = (popcnt<usize>(kept & start) & 1) ^ (block > 0 ? bitOf(draws, 0, k) : 0);
    store<u32>(picks + k * 4, (2 * (kept & (length - 1)) + flipped) as u32);
  }
}

/** Copies a group of columns into rows, under their signs. It is always inlined with `vectors` constant. */
function gather<S>(
  vectors: i32,
  x: usize,
  stride: usize,
  last: usize,
  rows: usize,
  flips: usize,
  out: usize,
): void {
  for (let i: usize = 0; i < rows; i++) {
    const row = x + i * sizeof<S>();
    const sign = signFrom(flips + i * 4);
    const at = out + i * vectors * VECTOR;
    v128.store(at, v128.xor(loadAcross<S>(row, vectors === 1 ? last : stride), sign));
    if (vectors > 1)
      v128.store(
        at,
        v128.xor(loadAcross<S>(row + 2 * stride, vectors === 2 ? last : stride), sign),
        16,
      );
    if (vectors > 2) v128.store(at, v128.xor(loadAcross<S>(row + 4 * stride, stride), sign), 32);
    if (vectors > 2) v128.store(at, v128.xor(loadAcross<S>(row + 6 * stride, last), sign), 48);
  }
}

/** @param scratch - Room for 70 bytes a row of a segment, and a word for each kept row. */
export function hadamardSketch<S>(
  sketch: usize,
  x: usize,
  stride: usize,
  cols: usize,
  top: usize,
  rows: usize,
  sums: usize,
  scratch: usize,
): void {
  const size = word(sketch, Sketch.Size);
  const pitch = word(sketch, Sketch.Pitch);
  const length = (1 as usize) << min<usize>(word(sketch, Sketch.LogOrder), ctz<usize>(PIECE));
  const piece = scratch;
  const draws = piece + PIECE * 4 * VECTOR;
  const flips = draws + (PIECE / 64) * QUAD;
  const picks = flips + PIECE * 4;
  for (let start = top & ~(length - 1); start < top + rows; start += length) {
    const from = max<usize>(start, top);
    const height = min<usize>(start + length, top + rows) - from;
    findFlips(sketch, from, from + height, flips, draws);
    findPicks(sketch, start, length, picks, draws);
    for (let j: usize = 0; j < cols; ) {
      const vectors = groupVectors(cols - j);
      const last = lastStride(vectors, cols - j, stride);
      const width = vectors * VECTOR;
      const group = x + j * stride + (from - top) * sizeof<S>();
      const out = piece + (from - start) * width;
      if (height < length) clear<f64>(piece, length * width);
      if (vectors === 4) inline.always(gather<S>(4, group, stride, last, height, flips, out));
      else if (vectors === 2) inline.always(gather<S>(2, group, stride, last, height, flips, out));
      else inline.always(gather<S>(1, group, stride, last, height, flips, out));
      transform(piece, width, length);
      for (let k: usize = 0; k < size; k++) {
        const source = piece + (word(picks, k) >> 1) * width;
        const target = sums + k * pitch + j * 8;
        const sign = signFrom(picks + k * 4);
        for (let b: usize = 0; b < width; b += VECTOR)
          addSigned(target + b, v128.load(source + b), sign);
      }
      j += 2 * vectors;
    }
    beat();
  }
}
