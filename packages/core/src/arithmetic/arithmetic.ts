import type { Field } from "../matrix.js";

/** One number of some arithmetic. Only that arithmetic may look inside it. */
export type Scalar = number | object;

/** A number system: how its numbers are stored and rounded. */
export interface ScalarArithmetic<S extends Scalar = Scalar> {
  readonly id: string;
  readonly field: Field;
  /**
   * Float64 words that store one number. A real number is the sum of its words, the first being the
   * float64 nearest to it. A complex one is its real part followed by its imaginary part.
   */
  readonly words: number;
  /** u: half the distance from 1 to the next number. */
  readonly unitRoundoff: number;
  readonly smallestNormal: number;
  readonly largestFinite: number;

  /** Rounds to this arithmetic. A real one ignores `imaginary`. */
  from(real: number, imaginary?: number): S;
  real(x: S): number;
  imaginary(x: S): number;
  /** `index` counts numbers, not words. */
  load(data: Float64Array, index: number): S;
  store(data: Float64Array, index: number, x: S): void;

  add(x: S, y: S): S;
  subtract(x: S, y: S): S;
  multiply(x: S, y: S): S;
  divide(x: S, y: S): S;
  negate(x: S): S;
  conjugate(x: S): S;
  abs(x: S): S;
  /** The root of the real part. */
  sqrt(x: S): S;
}

/** The two inner loops of dense linear algebra, on `n` numbers from `x[i]` and `y[j]` on. @internal */
export interface VectorLoops<S extends Scalar = Scalar> {
  /** xᴴy */
  dot(n: number, x: Float64Array, i: number, y: Float64Array, j: number): S;
  /** y ← y + a·x */
  axpy(n: number, a: S, x: Float64Array, i: number, y: Float64Array, j: number): void;
}

/** What methods compute with. Make one with `defineArithmetic`. */
export interface Arithmetic<S extends Scalar = Scalar> extends ScalarArithmetic<S>, VectorLoops<S> {
  readonly zero: S;
  readonly one: S;
  /** |x| as a plain number, for decisions. */
  magnitude(x: S): number;
}

/** Longer sums are halved, so that their error grows with log n. */
const LONGEST_PLAIN_SUM: number = 128;

function scalarLoops<S extends Scalar>(scalars: ScalarArithmetic<S>): VectorLoops<S> {
  const { add, multiply, conjugate, load, store } = scalars;
  return {
    dot(n, x, i, y, j): S {
      let sum = scalars.from(0);
      for (let k = 0; k < n; k++) {
        sum = add(sum, multiply(conjugate(load(x, i + k)), load(y, j + k)));
      }
      return sum;
    },
    axpy(n, a, x, i, y, j): void {
      for (let k = 0; k < n; k++) store(y, j + k, add(load(y, j + k), multiply(a, load(x, i + k))));
    },
  };
}

/**
 * Completes a number system to an arithmetic. Its functions must not use `this`.
 *
 * @param loops - Faster loops. Their error must be that of the scalar operations, in some order.
 */
export function defineArithmetic<S extends Scalar>(
  scalars: ScalarArithmetic<S>,
  loops: VectorLoops<S> = scalarLoops(scalars),
): Arithmetic<S> {
  const dot: VectorLoops<S>["dot"] = (n, x, i, y, j) => {
    if (n <= LONGEST_PLAIN_SUM) return loops.dot(n, x, i, y, j);
    const half = Math.floor(n / 2);
    return scalars.add(dot(half, x, i, y, j), dot(n - half, x, i + half, y, j + half));
  };
  return {
    ...scalars,
    dot,
    axpy: loops.axpy,
    zero: scalars.from(0),
    one: scalars.from(1),
    magnitude: (x) => scalars.real(scalars.abs(x)),
  };
}
