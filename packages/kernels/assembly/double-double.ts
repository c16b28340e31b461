// Inner products of float64 columns in double-double, each a high word followed by a low one.
// Products are exact, after Dekker, "A floating-point technique for extending the available
// precision", 1971. Lengths and strides are in bytes.
import { beat } from "./heartbeat";
import { multiplyAdd, VECTOR } from "./simd";

/** The low word gathers errors this long before it is folded into the high one. */
const UNFOLDED_BYTES: usize = 16 * VECTOR;

/** Rounds to 26 bits, which leaves 26 for the rest. Unlike a product with 2²⁷ + 1 it needs no headroom. */
function upperHalf(a: v128): v128 {
  return v128.and(i64x2.add(a, i64x2.splat(1 << 26)), i64x2.splat(-1 << 27));
}

/** a·b − product, exactly. */
function productError(a: v128, b: v128, product: v128): v128 {
  const a1 = inline.always(upperHalf(a));
  const b1 = inline.always(upperHalf(b));
  const a2 = f64x2.sub(a, a1);
  const b2 = f64x2.sub(b, b1);
  const leading = f64x2.sub(f64x2.mul(a1, b1), product);
  return multiplyAdd<f64>(a2, b2, multiplyAdd<f64>(a2, b1, multiplyAdd<f64>(a1, b2, leading)));
}

/** a + b − sum, exactly. */
function sumError(a: v128, b: v128, sum: v128): v128 {
  const fromB = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, fromB)), f64x2.sub(b, fromB));
}

/** Adds the double-double whose words are the lanes of `term` to the one at `at`. */
export function addDoubled(at: usize, term: v128): void {
  const before = v128.load(at);
  const sums = f64x2.add(before, term);
  const errors = sumError(before, term, sums);
  // From here on only the first lane counts.
  const carry = f64x2.add(errors, f64x2.shuffle(sums, sums, 1, 1));
  const rough = f64x2.add(sums, carry);
  const rest = f64x2.add(sumError(sums, carry, rough), f64x2.shuffle(errors, errors, 1, 1));
  const high = f64x2.add(rough, rest);
  v128.store(at, f64x2.shuffle(high, sumError(rough, rest, high), 0, 2));
}

/** out ← out + xᵀy */
function dot(x: usize, y: usize, length: usize, out: usize): void {
  let high = f64x2.splat(0);
  let low = high;
  const whole = length & ~(VECTOR - 1);
  for (let from: usize = 0; from < whole; from += UNFOLDED_BYTES) {
    const to = min<usize>(from + UNFOLDED_BYTES, whole);
    for (let i = from; i < to; i += VECTOR) {
      const a = v128.load(x + i);
      const b = v128.load(y + i);
      const product = f64x2.mul(a, b);
      const sum = f64x2.add(high, product);
      const lost = inline.always(sumError(high, product, sum));
      low = f64x2.add(low, f64x2.add(lost, inline.always(productError(a, b, product))));
      high = sum;
    }
    const folded = f64x2.add(high, low);
    low = inline.always(sumError(high, low, folded));
    high = folded;
  }
  addDoubled(out, f64x2.shuffle(high, low, 0, 2));
  addDoubled(out, f64x2.shuffle(high, low, 1, 3));
  if (whole === length) return;
  const a = v128.load64_zero(x + whole);
  const b = v128.load64_zero(y + whole);
  const product = f64x2.mul(a, b);
  addDoubled(out, f64x2.shuffle(product, productError(a, b, product), 0, 2));
}

/** out ← out + XᵀY, or only its part on and above the diagonal. */
export function innerDoubled(
  x: usize,
  xStride: usize,
  xCols: usize,
  y: usize,
  yStride: usize,
  yCols: usize,
  length: usize,
  out: usize,
  upperOnly: bool,
): void {
  for (let i: usize = 0; i < xCols; i++) {
    for (let j: usize = upperOnly ? i : 0; j < yCols; j++) {
      dot(x + i * xStride, y + j * yStride, length, out + (i + j * xCols) * VECTOR);
    }
    beat();
  }
}
