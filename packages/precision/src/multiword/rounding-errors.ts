// The rounding error of a float64 sum or product is itself a float64, and can be computed exactly.
// See Dekker, "A floating-point technique for extending the available precision", 1971.

/** Cuts a float64 into two halves whose products are exact. */
const SPLITTER: number = 2 ** 27 + 1;
/** Brings any operand below the size at which splitting overflows. */
const HEADROOM: number = 2 ** 64;

/** a + b − sum, where `sum` is a + b as float64 rounds it. */
export function sumError(a: number, b: number, sum: number): number {
  return Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
}

/** As `productError`, but not finite if an operand or the product is near overflow. */
function splitProductError(a: number, b: number, product: number): number {
  const aLifted = SPLITTER * a;
  const bLifted = SPLITTER * b;
  const aHigh = aLifted - (aLifted - a);
  const bHigh = bLifted - (bLifted - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function hugeProductError(a: number, b: number, product: number): number {
  const [large, small] = Math.abs(a) >= Math.abs(b) ? [a, b] : [b, a];
  return splitProductError(large / HEADROOM, small, product / HEADROOM) * HEADROOM;
}

/** a·b − product, where `product` is a·b as float64 rounds it. It is exact unless it underflows. */
export function productError(a: number, b: number, product: number): number {
  const error = splitProductError(a, b, product);
  return Number.isFinite(error) ? error : hugeProductError(a, b, product);
}
