import { FormatError } from "../errors.js";

/** A number's 32-bit words, the lowest first. */
type Words = readonly number[];

const BIAS: number = 16383;

/** NaN for an exponent that no double comes near, which is how the wrong layout shows. */
function scaled(top: number, significand: bigint, fractionBits: number): number {
  const sign = top & 0x8000 ? -1 : 1;
  const exponent = (top & 0x7fff) - BIAS;
  if (exponent === -BIAS) return significand === 0n ? sign * 0 : Number.NaN;
  if (Math.abs(exponent) > 1100) return Number.NaN;
  const half = exponent >> 1;
  return sign * (Number(significand) / 2 ** fractionBits) * 2 ** half * 2 ** (exponent - half);
}

function joined(words: Words): bigint {
  return words.reduceRight(
    (high: bigint, word: number): bigint => (high << 32n) | BigInt(word),
    0n,
  );
}

/** The 80 bits of x86, whose leading bit is stored, and then padding that may hold anything. */
function fromExtended([low, high, top]: Words): number {
  const isNormal = (top & 0x7fff) !== 0;
  return isNormal === high >= 2 ** 31 ? scaled(top, joined([low, high]), 63) : Number.NaN;
}

/** IEEE binary128, as on 64-bit Arm Linux. */
function fromQuadruple([first, second, third, last]: Words): number {
  const top = last >>> 16;
  const leadingBit = top & 0x7fff ? 0x10000 : 0;
  return scaled(top, joined([first, second, third, leadingBit | (last & 0xffff)]), 112);
}

/**
 * Long doubles of `width` 32-bit words each, rounded to doubles. The file does not say which layout
 * its machine had, so the one that makes sense of every number is taken.
 */
export function fromLongDoubles(
  words: Float64Array,
  width: number,
  isLittleEndian: boolean,
): Float64Array {
  const decodeAll = (decode: (words: Words) => number): Float64Array =>
    Float64Array.from({ length: words.length / width }, (_: unknown, k: number): number => {
      const own = [...words.subarray(k * width, (k + 1) * width)];
      return decode(isLittleEndian ? own : own.reverse());
    });
  const readings = (width === 4 ? [fromExtended, fromQuadruple] : [fromExtended])
    .map(decodeAll)
    .filter((numbers: Float64Array): boolean => !numbers.some(Number.isNaN));
  // Short binary128 numbers, such as 1, read as zeros of the other layout.
  const telling = readings.filter((numbers: Float64Array): boolean => numbers.some(Boolean));
  if (readings.length > 0 && telling.length <= 1) return telling[0] ?? readings[0];
  throw new FormatError(
    "the long doubles are not finite in float64, or their layout is unclear; " +
      "convert the array to float64 or complex128",
  );
}
