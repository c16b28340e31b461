// The Box-Muller transform on two lanes. WebAssembly has no logarithm and no sine, so they are series
// on reduced ranges, cut where the terms fall below the roundoff.
import { multiplyAdd, VECTOR } from "../simd";
import { QUAD } from "./random";

function horner(sum: v128, z: v128, coefficient: f64): v128 {
  return multiplyAdd<f64>(sum, z, f64x2.splat(coefficient));
}

/** √(−2·ln((w + ½)/2³²)) for the first two words w. */
function radius(words: v128): v128 {
  const x = f64x2.add(f64x2.convert_low_i32x4_u(words), f64x2.splat(0.5));
  // x = m·2ᵉ with m between √½ and √2.
  const one = f64x2.splat(1);
  const root = f64x2.splat(Math.SQRT1_2);
  const shifted = i64x2.add(x, i64x2.sub(one, root));
  const m = i64x2.add(i64x2.shr_u(i64x2.shl(shifted, 12), 12), root);
  const twoTo52: f64 = 4503599627370496;
  const biased = v128.or(i64x2.shr_u(shifted, 52), f64x2.splat(twoTo52));
  const e = f64x2.sub(biased, f64x2.splat(twoTo52 + 1023 + 32));
  // ln m = 2·artanh s
  const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
  const z = f64x2.mul(s, s);
  let sum = horner(horner(f64x2.splat(1.0 / 19), z, 1.0 / 17), z, 1.0 / 15);
  sum = horner(horner(horner(sum, z, 1.0 / 13), z, 1.0 / 11), z, 1.0 / 9);
  sum = horner(horner(horner(horner(sum, z, 1.0 / 7), z, 1.0 / 5), z, 1.0 / 3), z, 1);
  const half = multiplyAdd<f64>(e, f64x2.splat(Math.LN2 / 2), f64x2.mul(s, sum));
  return f64x2.sqrt(f64x2.mul(half, f64x2.splat(-4)));
}

/** The sine of an angle of at most π/4. */
function sine(angle: v128): v128 {
  const z = f64x2.mul(angle, angle);
  let sum = horner(f64x2.splat(-1.0 / 1307674368000), z, 1.0 / 6227020800);
  sum = horner(horner(horner(sum, z, -1.0 / 39916800), z, 1.0 / 362880), z, -1.0 / 5040);
  return f64x2.mul(angle, horner(horner(horner(sum, z, 1.0 / 120), z, -1.0 / 6), z, 1));
}

/** Turns the radii at `cosines` by 2π/2³² times the first two words. */
function turn(words: v128, cosines: usize, sines: usize): void {
  const rest = f64x2.convert_low_i32x4_s(i32x4.shl(words, 2));
  const s = inline.always(sine(f64x2.mul(rest, f64x2.splat((2 * Math.PI) / 17179869184))));
  const c = f64x2.sqrt(f64x2.sub(f64x2.splat(1), f64x2.mul(s, s)));
  // The top two bits count the nearest whole number of quarter turns.
  const quarters = i32x4.add(i32x4.shuffle(words, words, 0, 0, 1, 1), i32x4.splat(1 << 29));
  const odd = i32x4.shr_s(i32x4.shl(quarters, 1), 31);
  const r = v128.xor(v128.load(cosines), v128.and(quarters, f64x2.splat(-0.0)));
  v128.store(cosines, f64x2.mul(r, v128.bitselect(f64x2.neg(s), c, odd)));
  v128.store(sines, f64x2.mul(r, v128.bitselect(c, s, odd)));
}

/** Fills two columns of float64 with the normal pairs of these quads of draws. */
export function normalPairs(draws: usize, quads: usize, cosines: usize, sines: usize): void {
  // Two short loops overlap their long chains better than one.
  for (let i: usize = 0; i < quads * QUAD; i += VECTOR) {
    const words = v128.load64_zero(draws + (i & ~VECTOR) + (i & VECTOR) / 2);
    v128.store(cosines + i, inline.always(radius(words)));
  }
  for (let i: usize = 0; i < quads * QUAD; i += VECTOR) {
    const words = v128.load64_zero(draws + (i | VECTOR) + (i & VECTOR) / 2);
    inline.always(turn(words, cosines + i, sines + i));
  }
}
