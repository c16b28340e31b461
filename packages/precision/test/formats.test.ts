import { Small } from "@orthoblock/core";
import { bfloat16, doubleDouble, float16, float32, quadDouble } from "@orthoblock/precision";
import { describe, expect, test } from "vitest";
import { draws, exact, minus, nearest, over, plus, root, times } from "./exact.js";

describe.each([
  ["float16", float16, 11, 15],
  ["bfloat16", bfloat16, 8, 127],
  ["float32", float32, 24, 127],
])("%s", (_, arithmetic, digits, largestExponent) => {
  const round = (x) => nearest(x, digits, largestExponent);
  const leastPlace = 2 - largestExponent - digits;
  const [tiniest, u] = [2 ** leastPlace, 2 ** -digits];

  test("rounds any float64 to nearest, ties to even", () => {
    const draw = draws(1);
    const wrong = [];
    for (let k = 0; k < 6000; k++) {
      const exponent = draw.integer(leastPlace - 3, largestExponent + 2);
      const tie = draw.number(exponent, draw.integer(1, digits + 1));
      const x = [tie, tie * (1 + 2 ** -52), tie * (1 - 2 ** -52), draw.number(exponent)][k % 4];
      if (!Object.is(arithmetic.from(x), round(exact(x)))) wrong.push(x);
    }
    expect(wrong).toEqual([]);
  });

  test.each([
    ["add", plus],
    ["subtract", minus],
    ["multiply", times],
    ["divide", over],
    ["sqrt", root],
  ])("%s is correctly rounded, from subnormals to overflow", (name, truth) => {
    const draw = draws(2);
    const operand = (exponent) => arithmetic.from(draw.number(exponent, digits));
    const anywhere = () => draw.integer(leastPlace, largestExponent);
    const wrong = [];
    for (let k = 0; k < 3000; k++) {
      const exponent = anywhere();
      const near = Math.max(leastPlace, exponent - draw.integer(0, digits + 2));
      const x = name === "sqrt" ? Math.abs(operand(exponent)) : operand(exponent);
      const y = operand(k % 2 ? near : anywhere());
      if (!Object.is(arithmetic[name](x, y), round(truth(exact(x), exact(y))))) wrong.push([x, y]);
    }
    expect(wrong).toEqual([]);
  });

  test("states its limits, and ends at them", () => {
    const { from, largestFinite, smallestNormal, unitRoundoff } = arithmetic;
    const halfway = (2 - u) * 2 ** largestExponent;
    expect([from(1 + unitRoundoff), from(1 + 2 * unitRoundoff)]).toEqual([1, 1 + 2 * u]);
    expect(smallestNormal * 2 * u).toBe(tiniest);
    expect([from(halfway * (1 - 2 ** -52)), from(halfway)]).toEqual([largestFinite, Infinity]);
    expect([tiniest / 2, -tiniest / 2, 0.51 * tiniest].map(from)).toEqual([0, -0, tiniest]);
    expect([-0, -Infinity, NaN, 1e308].map(from)).toEqual([-0, -Infinity, NaN, Infinity]);
  });

  test("takes a number of several words in one rounding", () => {
    const ties = [1 + u, 1 + u, -1 - 3 * u, -1 - 3 * u, 1 + u + 2 ** -52];
    const low = [1, -1, 1, -1, -1].map((sign) => sign * 2 ** -80);
    const matrix = { rows: 5, cols: 1, data: ties, low };
    const truth = ties.map((hi, k) => round(plus(exact(hi), exact(low[k]))));
    expect(truth).toEqual([1 + 2 * u, 1, -1 - 2 * u, -1 - 4 * u, 1 + 2 * u]);
    expect(Array.from(Small.from(arithmetic, matrix).data)).toEqual(truth);
    for (const fine of [doubleDouble, quadDouble]) {
      expect(Array.from(Small.from(fine, matrix).in(arithmetic).data)).toEqual(truth);
    }
  });
});
