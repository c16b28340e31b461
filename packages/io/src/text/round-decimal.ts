/** Within this range no product below overflows or underflows. */
const MAX_POWER: number = 250;

/** 10²² is the largest power of ten that a double holds exactly. */
const MAX_EXACT_POWER: number = 22;

/** Far above the relative error of the double-double product, which is about 2⁻¹⁰². */
const ERROR_BOUND: number = 2 ** -90;

/** 10ᵏ is `HIGH[k + MAX_POWER] + LOW[k + MAX_POWER]`, to 106 bits. Filled on demand. */
const HIGH: Float64Array = new Float64Array(2 * MAX_POWER + 1);
const LOW: Float64Array = new Float64Array(2 * MAX_POWER + 1);

function tabulate(k: number): void {
  const high = Number(`1e${k}`);
  const power = 10n ** BigInt(Math.abs(k));
  const scale = k < 0 ? 1n << BigInt(Math.ceil(-k * Math.log2(10)) + 128) : 1n;
  const scaled = k < 0 ? scale / power : power;
  HIGH[k + MAX_POWER] = high;
  LOW[k + MAX_POWER] = Number(scaled - BigInt(high * Number(scale))) / Number(scale);
}

function powerOfTen(k: number): number {
  if (HIGH[k + MAX_POWER] === 0) tabulate(k);
  return HIGH[k + MAX_POWER];
}

function upperHalf(x: number): number {
  const spread = x * 134217729; // 2²⁷ + 1
  return spread - (spread - x);
}

/** a·b − `product` exactly, where `product` is a·b rounded (Dekker). */
function productError(a: number, b: number, product: number): number {
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  const a2 = a - a1;
  const b2 = b - b1;
  return a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
}

/**
 * The double nearest to (head·10^tailDigits + tail)·10^exponent, or NaN where that is not certain.
 * `head` and `tail` have at most 15 digits each, so they are exact.
 */
export function roundDecimal(
  head: number,
  tail: number,
  tailDigits: number,
  exponent: number,
): number {
  if (tailDigits === 0 && Math.abs(exponent) <= MAX_EXACT_POWER) {
    // Exact operands and one rounding.
    return exponent < 0 ? head / powerOfTen(-exponent) : head * powerOfTen(exponent);
  }
  if (Math.abs(exponent) > MAX_POWER) return Number.NaN;
  const shift = powerOfTen(tailDigits);
  const shifted = head * shift;
  const digits = shifted + tail;
  const digitsLow = shifted - digits + tail + productError(head, shift, shifted);

  const power = powerOfTen(exponent);
  const high = digits * power;
  const low =
    productError(digits, power, high) + (digits * LOW[exponent + MAX_POWER] + digitsLow * power);
  // Rounding is monotone: if both ends of the error interval round alike, so does the true value.
  const margin = high * ERROR_BOUND;
  const rounded = high + (low + margin);
  return rounded === high + (low - margin) ? rounded : Number.NaN;
}
