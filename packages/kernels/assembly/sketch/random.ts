// Core's random numbers, four draws at a time: Threefry-2×32 with 20 rounds, of Salmon, Moraes, Dror
// and Shaw, "Parallel random numbers: as easy as 1, 2, 3", 2011.
import { Sketch } from "../layout";
import { VECTOR, word } from "../simd";

const KEY_PARITY: u32 = 0x1bd11bda;

/** Bytes of four draws: a vector of their first words, then one of their second words. */
export const QUAD: usize = 2 * VECTOR;

export function quadsOf(count: usize): usize {
  return (count + 3) / 4;
}

function mixed(b: v128, bits: i32, a: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(b, bits), i32x4.shr_u(b, 32 - bits)), a);
}

/** Four rounds and the injection of a key. One draw is a long chain, so many go side by side. */
function roundGroup(odd: bool, from: usize, to: usize, aKey: u32, bKey: u32): void {
  const aKeys = i32x4.splat(aKey);
  const bKeys = i32x4.splat(bKey);
  for (let at = from; at < to; at += QUAD) {
    let b = v128.load(at, 16);
    let a = i32x4.add(v128.load(at), b);
    b = inline.always(mixed(b, odd ? 13 : 17, a));
    a = i32x4.add(a, b);
    b = inline.always(mixed(b, odd ? 15 : 29, a));
    a = i32x4.add(a, b);
    b = inline.always(mixed(b, odd ? 26 : 16, a));
    a = i32x4.add(a, b);
    b = inline.always(mixed(b, odd ? 6 : 24, a));
    v128.store(at, i32x4.add(a, aKeys));
    v128.store(at, i32x4.add(b, bKeys), 16);
  }
}

/** Stores draws (i, c) to (i + count − 1, c) of a sketch as quads, of which the last is filled up. */
export function draw(sketch: usize, i: usize, c: usize, count: usize, out: usize): void {
  const seed = word(sketch, Sketch.Seed) as u32;
  const stream = word(sketch, Sketch.Stream) as u32;
  const parity = seed ^ stream ^ KEY_PARITY;
  const end = out + quadsOf(count) * QUAD;
  let counters = i32x4.add(i32x4.splat((i as u32) + seed), i32x4(0, 1, 2, 3));
  for (let at = out; at < end; at += QUAD) {
    v128.store(at, counters);
    v128.store(at, i32x4.splat((c as u32) + stream), 16);
    counters = i32x4.add(counters, i32x4.splat(4));
  }
  inline.always(roundGroup(true, out, end, stream, parity + 1));
  inline.always(roundGroup(false, out, end, parity, seed + 2));
  inline.always(roundGroup(true, out, end, seed, stream + 3));
  inline.always(roundGroup(false, out, end, stream, parity + 4));
  inline.always(roundGroup(true, out, end, parity, seed + 5));
}

/** Bit `bit` mod 64 of draw number `index` among those at `draws`. */
export function bitOf(draws: usize, index: usize, bit: usize): usize {
  const half = draws + (index / 4) * QUAD + ((bit >> 5) & 1) * VECTOR;
  return (word(half, index & 3) >> (bit & 31)) & 1;
}
