import { type Arithmetic, defineArithmetic, type VectorLoops } from "@orthoblock/core";
import { ExactSum } from "./exact-sum.js";
import { completeMultiword } from "./multiword.js";
import { productError, sumError } from "./rounding-errors.js";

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

function store(data: Float64Array, index: number, x: QuadDouble): void {
  for (let k = 0; k < WORDS; k++) data[WORDS * index + k] = x[k];
}

/** Running sums, one for each order. Each takes the rounding errors of the one before. */
const bins: Float64Array = new Float64Array(WORDS + 1);

function deposit(term: number, order: number): void {
  let carry = term;
  for (let k = order; k < WORDS; k++) {
    const total = bins[k] + carry;
    carry = sumError(bins[k], carry, total);
    bins[k] = total;
  }
  bins[WORDS] += carry;
}

/**
 * Deposits the product of the numbers that start at x[p] and y[q]. Words i and j make a term of
 * order i + j. Orders 0 to 3 are kept exactly, and order 4 roughly.
 */
function depositProduct(x: Float64Array, p: number, y: Float64Array, q: number): void {
  for (let i = 0; i < WORDS && (i === 0 || x[p + i] !== 0); i++) {
    for (let j = 0; j < WORDS && i + j <= WORDS && (j === 0 || y[q + j] !== 0); j++) {
      const product = x[p + i] * y[q + j];
      deposit(product, i + j);
      if (i + j < WORDS) deposit(productError(x[p + i], y[q + j], product), i + j + 1);
    }
  }
}

function emptyBins(): QuadDouble {
  const rough = bins[0];
  sum.clear();
  for (let k = WORDS; k >= 0; k--) {
    sum.add(bins[k]);
    bins[k] = 0;
  }
  return rounded(rough);
}

const operands: Float64Array = new Float64Array(2 * WORDS);

function multiply(x: QuadDouble, y: QuadDouble): QuadDouble {
  store(operands, 0, x);
  store(operands, 1, y);
  depositProduct(operands, 0, operands, WORDS);
  return emptyBins();
}

/** They round to four words only once for each result. */
const loops: VectorLoops<QuadDouble> = {
  dot(n, x, i, y, j): QuadDouble {
    for (let k = 0; k < n; k++) depositProduct(x, WORDS * (i + k), y, WORDS * (j + k));
    return emptyBins();
  },
  axpy(n, a, x, i, y, j): void {
    store(operands, 0, a);
    for (let k = 0; k < n; k++) {
      const at = WORDS * (j + k);
      for (let word = 0; word < WORDS; word++) bins[word] = y[at + word];
      depositProduct(operands, 0, x, WORDS * (i + k));
      store(y, j + k, emptyBins());
    }
  },
};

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
    store,
    add,
    multiply,
    negate: (x) => [-x[0], -x[1], -x[2], -x[3]],
  }),
  loops,
);
