import { float64, InputError, Small } from "@orthoblock/core";
import {
  bfloat16,
  complex,
  doubleDouble,
  doubled,
  float16,
  float32,
  quadDouble,
} from "@orthoblock/precision";
import { describe, expect, test } from "vitest";
import { draws, minus, nearest, over, plus, root, sumOf, times, wordsOf } from "./exact.js";

const reals = [float16, bfloat16, float32, float64, doubleDouble, quadDouble];
const named = (list) => list.map((arithmetic) => [arithmetic.id, arithmetic]);

function randomWords(base, count, seed) {
  const draw = draws(seed);
  return Small.of(base, count, 1, () => draw.scalar(base, draw.integer(-2, 1))).data;
}

describe.each(named(reals))("%s", (_, base) => {
  test.each(["real", "complex"])("the %s loops round as the scalar operations do", (field) => {
    const arithmetic = field === "complex" ? complex(base) : base;
    const { add, multiply, conjugate, load, store } = arithmetic;
    const [x, y] = [5, 6].map((seed) => randomWords(base, 140, seed));
    const [a, expected] = [load(x, 0), y.slice()];
    let sum = arithmetic.zero;
    for (let k = 0; k < 60; k++) {
      sum = add(sum, multiply(conjugate(load(x, 3 + k)), load(y, 7 + k)));
      store(expected, 7 + k, add(load(y, 7 + k), multiply(a, load(x, 3 + k))));
    }
    expect(wordsOf(arithmetic, arithmetic.dot(60, x, 3, y, 7))).toEqual(wordsOf(arithmetic, sum));
    arithmetic.axpy(60, a, x, 3, y, 7);
    expect(y).toEqual(expected);
  });

  test("complex products, quotients and moduli are within 8u of the exact ones", () => {
    const arithmetic = complex(base);
    const partsOf = (z) => {
      const words = wordsOf(arithmetic, z);
      return [sumOf(words.slice(0, base.words)), sumOf(words.slice(base.words))];
    };
    const words = randomWords(base, 400, 7);
    let worst = 0;
    for (let k = 0; k < 100; k++) {
      const [x, y] = [arithmetic.load(words, 2 * k), arithmetic.load(words, 2 * k + 1)];
      const [[a, b], [c, d]] = [partsOf(x), partsOf(y)];
      const square = plus(times(c, c), times(d, d));
      const cases = [
        [
          arithmetic.multiply(x, y),
          minus(times(a, c), times(b, d)),
          plus(times(a, d), times(b, c)),
        ],
        [
          arithmetic.divide(x, y),
          over(plus(times(a, c), times(b, d)), square),
          over(minus(times(b, c), times(a, d)), square),
        ],
        [arithmetic.abs(y), root(square), [0n, 1n]],
      ];
      for (const [z, ...truth] of cases) {
        const errors = partsOf(z).map((part, i) => nearest(minus(part, truth[i])));
        const size = Math.hypot(...truth.map((part) => nearest(part)));
        worst = Math.max(worst, Math.hypot(...errors) / size);
      }
    }
    expect(worst / base.unitRoundoff).toBeLessThan(8);
  });
});

describe("doubled", () => {
  const steps = [
    [float16, float32],
    [bfloat16, float32],
    [float32, float64],
    [float64, doubleDouble],
    [doubleDouble, quadDouble],
  ];

  test("climbs one step, in either field", () => {
    for (const [from, to] of steps) {
      expect(doubled(from)).toBe(to);
      expect(doubled(complex(from))).toBe(complex(to));
    }
  });

  test("holds every number of the coarser arithmetic", () => {
    for (const [from, to] of steps) {
      const M = new Small(complex(from), 20, 1, randomWords(from, 40, 8));
      expect(M.in(complex(to)).in(complex(from)).data).toEqual(M.data);
    }
  });

  test("says that nothing lies past quad-double", () => {
    expect(() => doubled(quadDouble)).toThrow(InputError);
    expect(() => doubled(complex(quadDouble))).toThrow(/twice the digits of complex quad-double/);
  });
});
