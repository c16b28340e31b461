import type { ScalarArithmetic } from "@orthoblock/core";

/** What differs from one sum of several float64 words to another. */
type Multiword<S extends object> = Pick<
  ScalarArithmetic<S>,
  "id" | "words" | "from" | "real" | "load" | "store" | "add" | "multiply" | "negate"
>;

/** A power of two that keeps the remainders of `x` from underflow and overflow; usually 1. */
function liftFor(x: number): number {
  const size = Math.abs(x);
  if (size < 2 ** -700) return 2 ** 300;
  return size > 2 ** 1000 ? 2 ** -8 : 1;
}

/** Completes a real number system of several words. Quotients and roots gain a word at each step. */
export function completeMultiword<S extends object>(basics: Multiword<S>): ScalarArithmetic<S> {
  const { words, from, real, add, multiply, negate } = basics;
  const subtract = (x: S, y: S): S => add(x, negate(y));
  const scaled = (x: S, factor: number): S => (factor === 1 ? x : multiply(x, from(factor)));

  function divide(x: S, y: S): S {
    const rough = real(x) / real(y);
    if (rough === 0 || !Number.isFinite(rough)) return from(rough);
    const lift = liftFor(real(x));
    const divisor = scaled(y, lift);
    let remainder = scaled(x, lift);
    let digit = from(rough);
    let quotient = digit;
    for (let step = 0; step < words; step++) {
      remainder = subtract(remainder, multiply(digit, divisor));
      digit = from(real(remainder) / real(divisor));
      quotient = add(quotient, digit);
    }
    return quotient;
  }

  function sqrt(x: S): S {
    if (!(real(x) > 0 && Number.isFinite(real(x)))) return from(Math.sqrt(real(x)));
    const lift = liftFor(real(x));
    const square = scaled(x, lift);
    let root = from(Math.sqrt(real(square)));
    for (let step = 0; step < words; step++) {
      const remainder = subtract(square, multiply(root, root));
      root = add(root, from(real(remainder) / (2 * real(root))));
    }
    return scaled(root, 1 / Math.sqrt(lift));
  }

  return {
    ...basics,
    field: "real",
    unitRoundoff: 2 ** (-53 * words),
    // Below this the last word is subnormal.
    smallestNormal: 2 ** (-1022 + 53 * (words - 1)),
    largestFinite: Number.MAX_VALUE,
    imaginary: () => 0,
    subtract,
    divide,
    sqrt,
    conjugate: (x) => x,
    abs: (x) => (real(x) < 0 ? negate(x) : x),
  };
}
