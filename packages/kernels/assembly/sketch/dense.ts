// Gaussian and Rademacher sketches: two rows of Θ at a time are made, and meet X as inner products.
import { convert } from "../columns";
import { inner } from "../inner";
import { Size, Sketch } from "../layout";
import { VECTOR, word } from "../simd";
import { normalPairs } from "./normal";
import { draw, QUAD, quadsOf } from "./random";

/** Fills a column of float64 with ±1, from bit `bit` mod 64 of each draw. */
function signs(draws: usize, quads: usize, bit: usize, out: usize): void {
  const half = draws + ((bit >> 5) & 1) * VECTOR;
  const zero = i32x4.splat(0);
  const upperOfOne = i32x4.splat(0x3ff00000);
  for (let i: usize = 0; i < quads * QUAD; i += QUAD) {
    const sign = i32x4.shl(i32x4.shr_u(v128.load(half + i), (bit & 31) as i32), 31);
    const upper = v128.or(sign, upperOfOne);
    v128.store(out + i, i32x4.shuffle(zero, upper, 0, 4, 1, 5));
    v128.store(out + i, i32x4.shuffle(zero, upper, 2, 6, 3, 7), 16);
  }
}

/** @param scratch - Room for cols + 3 columns of float64, each with two more cache lines. */
export function denseSketch<S>(
  gaussian: bool,
  sketch: usize,
  x: usize,
  xStride: usize,
  cols: usize,
  top: usize,
  rows: usize,
  sums: usize,
  scratch: usize,
): void {
  const size = word(sketch, Sketch.Size);
  const pitch = word(sketch, Sketch.Pitch);
  const quads = quadsOf(rows);
  const stride = quads * QUAD + Size.CacheLine;
  const draws = scratch;
  const theta = draws + stride;
  const copy = theta + 2 * stride;
  for (let j: usize = 0; j < cols; j++) convert<S, f64>(copy + j * stride, x + j * xStride, rows);
  for (let k: usize = 0; k < size; k += 2) {
    if (gaussian) {
      draw(sketch, top, k / 2, rows, draws);
      normalPairs(draws, quads, theta, theta + stride);
    } else {
      if (k % 64 === 0) draw(sketch, top, k / 64, rows, draws);
      signs(draws, quads, k, theta);
      signs(draws, quads, k + 1, theta + stride);
    }
    const pair = min<usize>(size - k, 2);
    inner<f64, f64>(copy, stride, cols, theta, stride, pair, rows * 8, sums + k * pitch, pitch);
  }
}
