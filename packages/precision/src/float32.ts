import { type Arithmetic, defineArithmetic, float64 } from "@orthoblock/core";

// The operations are not shared with the half precisions, so that the compiler can inline this.
const round: (x: number) => number = Math.fround;

/**
 * IEEE single precision. Each operation is done in double and rounded, which gives the correctly
 * rounded result because a double has more than twice the digits.
 */
export const float32: Arithmetic<number> = defineArithmetic<number>(
  {
    ...float64,
    id: "float32",
    unitRoundoff: 2 ** -24,
    smallestNormal: 2 ** -126,
    largestFinite: (2 - 2 ** -23) * 2 ** 127,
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
