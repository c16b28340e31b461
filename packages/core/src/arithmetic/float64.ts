import { type Arithmetic, defineArithmetic } from "./arithmetic.js";

/** IEEE double precision: JavaScript's own numbers. */
export const float64: Arithmetic<number> = defineArithmetic<number>(
  {
    id: "float64",
    field: "real",
    words: 1,
    unitRoundoff: 2 ** -53,
    smallestNormal: 2 ** -1022,
    largestFinite: Number.MAX_VALUE,
    from: (real) => real,
    real: (x) => x,
    imaginary: () => 0,
    load: (data, index) => data[index],
    store: (data, index, x) => {
      data[index] = x;
    },
    add: (x, y) => x + y,
    subtract: (x, y) => x - y,
    multiply: (x, y) => x * y,
    divide: (x, y) => x / y,
    negate: (x) => -x,
    conjugate: (x) => x,
    abs: Math.abs,
    sqrt: Math.sqrt,
  },
  {
    dot(n, x, i, y, j): number {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += x[i + k] * y[j + k];
      return sum;
    },
    axpy(n, a, x, i, y, j): void {
      for (let k = 0; k < n; k++) y[j + k] += a * x[i + k];
    },
  },
);
