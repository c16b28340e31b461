import { doubleDouble, quadDouble } from "@orthoblock/precision";
import { describe, expect, test } from "vitest";
import {
  draws,
  minus,
  nearest,
  over,
  plus,
  relativeError,
  root,
  sumOf,
  times,
  wordsOf,
} from "./exact.js";

const truths = { add: plus, subtract: minus, multiply: times, divide: over, sqrt: root };

describe.each([
  ["double-double", doubleDouble, { add: 3, subtract: 3, multiply: 7, divide: 8, sqrt: 8 }],
  ["quad-double", quadDouble, { add: 1, subtract: 1, multiply: 1, divide: 8, sqrt: 8 }],
])("%s", (_, arithmetic, bounds) => {
  const { from, real, unitRoundoff } = arithmetic;
  const value = (x) => sumOf(wordsOf(arithmetic, x));

  /** The error in units of u, or infinity if the first word is not the nearest float64. */
  function errorOf(name, x, y) {
    const z = arithmetic[name](x, y);
    if (real(z) + 0 !== nearest(value(z)) + 0) return Infinity;
    return relativeError(value(z), truths[name](value(x), value(y))) / unitRoundoff;
  }

  function worstError(name, count, exponents) {
    const draw = draws(3);
    return Math.max(
      ...Array.from({ length: count }, () => {
        const [x, y] = exponents(draw).map((exponent) => draw.scalar(arithmetic, exponent));
        return errorOf(name, name === "sqrt" ? arithmetic.abs(x) : x, y);
      }),
    );
  }

  test.each(Object.keys(truths))("%s keeps its error bound and its leading word", (name) => {
    const exponents = (draw) => {
      const exponent = draw.integer(-200, 200);
      return [exponent, exponent + draw.integer(-2, 2) * draw.integer(0, 60)];
    };
    expect(worstError(name, 1200, exponents)).toBeLessThanOrEqual(bounds[name]);
  });

  test("a difference keeps its digits when the leading words cancel", () => {
    const draw = draws(4);
    const errors = Array.from({ length: 1000 }, () => {
      const x = draw.scalar(arithmetic, 0);
      const step = draw.scalar(arithmetic, -draw.integer(1, 53 * arithmetic.words));
      return errorOf("subtract", x, arithmetic.add(x, step));
    });
    expect(Math.max(...errors)).toBeLessThanOrEqual(bounds.subtract);
  });

  test.each([
    ["multiply", 1023, -2],
    ["multiply", -700, 1023],
    ["multiply", 511, 511],
    ["add", 1022, 1022],
    ["divide", 1023, 1],
    ["divide", 1023, 1023],
    ["divide", -1050, -1060],
    ["sqrt", 1023, 0],
    ["sqrt", -1060, 0],
  ])("%s stays accurate at exponents %i and %i", (name, ...exponents) => {
    expect(worstError(name, 40, () => exponents)).toBeLessThanOrEqual(bounds[name]);
  });

  test("the largest number is an operand like any other", () => {
    const largest = from(Number.MAX_VALUE);
    for (const name of ["multiply", "subtract", "sqrt"]) {
      expect(errorOf(name, largest, from(0.7))).toBeLessThanOrEqual(bounds[name]);
    }
    expect(errorOf("divide", largest, from(3))).toBeLessThanOrEqual(bounds.divide);
  });

  test("zeros, overflow and NaN come out as in float64", () => {
    const special = [0, 2, -2, 2 ** 1023, -(2 ** 1023), Infinity, -Infinity, NaN];
    const plain = {
      add: (x, y) => x + y,
      multiply: (x, y) => x * y,
      divide: (x, y) => x / y,
      sqrt: (x) => Math.sqrt(x),
    };
    for (const [name, operation] of Object.entries(plain)) {
      const table = (f) => special.flatMap((x) => special.map((y) => f(x, y) + 0));
      expect(table((x, y) => real(arithmetic[name](from(x), from(y))))).toEqual(table(operation));
    }
  });

  test("scaling by a power of two is exact", () => {
    const x = arithmetic.divide(from(1), from(3));
    const scaled = wordsOf(arithmetic, x).map((word) => word * 2 ** 90);
    expect(wordsOf(arithmetic, arithmetic.multiply(x, from(2 ** 90)))).toEqual(scaled);
    expect(wordsOf(arithmetic, arithmetic.divide(x, from(2 ** -90)))).toEqual(scaled);
  });
});
