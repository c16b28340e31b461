import { type Arithmetic, defineArithmetic } from "@orthoblock/core";
import { ExactSum } from "./exact-sum.js";
import { completeMultiword } from "./multiword.js";
import { productError } from "./rounding-errors.js";

/** The sum of four words, each the float64 nearest to what those before it leave. */
export type QuadDouble = readonly [number, number, number, number];

const WORDS: number = 4;
const sum: ExactSum = new ExactSum();

/** Rounds `sum` to four words. Past overflow it means nothing, and `rough` stands. */
function rounded(rough: number): QuadDouble {
  const first = sum.takeNearest();
  if (!Number.isFinite(first)) return [rough * Number.POSITIVE_INFINITY, 0, 0, 0];
  return [first, sum.takeNearest(), sum.takeNearest(), sum.takeNearest()];
}

function add(x: QuadDouble, y: QuadDouble): QuadDouble {
  sum.clear();
  for (let k = WORDS - 1; k >= 0; k--) {
    sum.add(x[k]);
    sum.add(y[k]);
  }
  return rounded(x[0] + y[0]);
}

/** xᵢyⱼ is of order 2^(−53(i + j)). Orders 0 to 3 are kept exactly, and order 4 roughly. */
function multiply(x: QuadDouble, y: QuadDouble): QuadDouble {
  sum.clear();
  sum.add(x[1] * y[3] + x[2] * y[2] + x[3] * y[1]);
  for (let order = WORDS - 1; order >= 0; order--) {
    for (let i = 0; i <= order; i++) {
      const product = x[i] * y[order - i];
      if (product === 0) continue;
      sum.add(productError(x[i], y[order - i], product));
      sum.add(product);
    }
  }
  return rounded(x[0] * y[0]);
}

/**
 * Sums of four float64 words: 212 significant bits in the range of float64. It is what
 * mixed-precision methods compute in when they work in double-double.
 */
export const quadDouble: Arithmetic<QuadDouble> = defineArithmetic<QuadDouble>(
  completeMultiword<QuadDouble>({
    id: "quad-double",
    words: WORDS,
    from: (real) => [real, 0, 0, 0],
    real: (x) => x[0],
    load(data, index): QuadDouble {
      const at = WORDS * index;
      return [data[at], data[at + 1], data[at + 2], data[at + 3]];
    },
    store: (data, index, x) => {
      for (let k = 0; k < WORDS; k++) data[WORDS * index + k] = x[k];
    },
    add,
    multiply,
    negate: (x) => [-x[0], -x[1], -x[2], -x[3]],
  }),
);
