import { type Arithmetic, defineArithmetic, float64 } from "@orthoblock/core";

/** A binary format with subnormals, as IEEE 754 describes one. */
interface Format {
  readonly id: string;
  /** Significant bits, the implicit one included. */
  readonly digits: number;
  readonly largestExponent: number;
}

const FLOAT64_BIAS: number = 1023;
const bits: DataView = new DataView(new ArrayBuffer(8));

/**
 * Each operation is done in float64 and rounded straight to the format. That gives the correctly
 * rounded result, because float64 has more than twice the digits.
 */
function defineFormat({ id, digits, largestExponent }: Format): Arithmetic<number> {
  const leastExponent = 1 - largestExponent;
  const largestFinite = (2 - 2 ** (1 - digits)) * 2 ** largestExponent;
  // By the exponent of x: a number whose last place in float64 is that of x in the format.
  const shifts = Float64Array.from({ length: 2048 }, (_, biased) => {
    const exponent = Math.max(leastExponent, Math.min(largestExponent, biased - FLOAT64_BIAS));
    return 2 ** (exponent + 53 - digits);
  });

  function round(x: number): number {
    const size = Math.abs(x);
    bits.setFloat64(0, size);
    const shift = shifts[(bits.getUint16(0) >>> 4) & 0x7ff];
    const rounded = size + shift - shift;
    return Math.sign(x) * (rounded > largestFinite ? Number.POSITIVE_INFINITY : rounded);
  }

  return defineArithmetic<number>(
    {
      ...float64,
      id,
      unitRoundoff: 2 ** -digits,
      smallestNormal: 2 ** leastExponent,
      largestFinite,
      from: (real) => round(real),
      add: (x, y) => round(x + y),
      subtract: (x, y) => round(x - y),
      multiply: (x, y) => round(x * y),
      divide: (x, y) => round(x / y),
      sqrt: (x) => round(Math.sqrt(x)),
    },
    {
      dot(n, x, i, y, j): number {
        let sum = 0;
        for (let k = 0; k < n; k++) sum = round(sum + round(x[i + k] * y[j + k]));
        return sum;
      },
      axpy(n, a, x, i, y, j): void {
        for (let k = 0; k < n; k++) y[j + k] = round(y[j + k] + round(a * x[i + k]));
      },
    },
  );
}

/** IEEE half precision: 11 significant bits, and nothing above 65504. */
export const float16: Arithmetic<number> = defineFormat({
  id: "float16",
  digits: 11,
  largestExponent: 15,
});

/** The range of float32 with 8 significant bits. Subnormals are kept, not flushed to zero. */
export const bfloat16: Arithmetic<number> = defineFormat({
  id: "bfloat16",
  digits: 8,
  largestExponent: 127,
});
