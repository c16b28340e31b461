import { type Arithmetic, defineArithmetic } from "@orthoblock/core";
import { completeMultiword } from "./multiword.js";
import { productError, sumError } from "./rounding-errors.js";

/** The number hi + lo, where hi is the float64 nearest to it. */
export interface DoubleDouble {
  readonly hi: number;
  readonly lo: number;
}

/** Where the two operations below leave [hi, lo], so that loops allocate nothing. */
const result: Float64Array = new Float64Array(2);

/** Normalizes hi + lo for |hi| ≥ |lo|. Past overflow the errors mean nothing, and `rough` stands. */
function settle(hi: number, lo: number, rough: number): void {
  const sum = hi + lo;
  const finite = Number.isFinite(sum);
  result[0] = finite ? sum : rough * Number.POSITIVE_INFINITY;
  result[1] = finite ? lo - (sum - hi) : 0;
}

/** The accurate sum: it keeps all its digits under cancellation too. */
function addWords(xHi: number, xLo: number, yHi: number, yLo: number): void {
  const his = xHi + yHi;
  const los = xLo + yLo;
  const middle = sumError(xHi, yHi, his) + los;
  const hi = his + middle;
  settle(hi, sumError(xLo, yLo, los) + (middle - (hi - his)), his);
}

function multiplyWords(xHi: number, xLo: number, yHi: number, yLo: number): void {
  const product = xHi * yHi;
  settle(product, productError(xHi, yHi, product) + (xHi * yLo + xLo * yHi), product);
}

/**
 * Sums of two float64 words, stored as [hi, lo]: 106 significant bits in the range of float64. An
 * operation is not correctly rounded, but errs by less than 8u.
 *
 * @see Dekker, "A floating-point technique for extending the available precision", 1971.
 */
export const doubleDouble: Arithmetic<DoubleDouble> = defineArithmetic<DoubleDouble>(
  completeMultiword<DoubleDouble>({
    id: "double-double",
    words: 2,
    from: (real) => ({ hi: real, lo: 0 }),
    real: (x) => x.hi,
    load: (data, index) => ({ hi: data[2 * index], lo: data[2 * index + 1] }),
    store: (data, index, x) => {
      data[2 * index] = x.hi;
      data[2 * index + 1] = x.lo;
    },
    add(x, y): DoubleDouble {
      addWords(x.hi, x.lo, y.hi, y.lo);
      return { hi: result[0], lo: result[1] };
    },
    multiply(x, y): DoubleDouble {
      multiplyWords(x.hi, x.lo, y.hi, y.lo);
      return { hi: result[0], lo: result[1] };
    },
    negate: (x) => ({ hi: -x.hi, lo: -x.lo }),
  }),
  {
    dot(n, x, i, y, j): DoubleDouble {
      let hi = 0;
      let lo = 0;
      for (let p = 2 * i, q = 2 * j, end = p + 2 * n; p < end; p += 2, q += 2) {
        multiplyWords(x[p], x[p + 1], y[q], y[q + 1]);
        addWords(hi, lo, result[0], result[1]);
        hi = result[0];
        lo = result[1];
      }
      return { hi, lo };
    },
    axpy(n, { hi, lo }, x, i, y, j): void {
      for (let p = 2 * i, q = 2 * j, end = p + 2 * n; p < end; p += 2, q += 2) {
        multiplyWords(hi, lo, x[p], x[p + 1]);
        addWords(y[q], y[q + 1], result[0], result[1]);
        y[q] = result[0];
        y[q + 1] = result[1];
      }
    },
  },
);
