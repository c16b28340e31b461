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
  test.each(["real", "complex"])("the %s loops err like a sum of rounded products", (field) => {
    const arithmetic = field === "complex" ? complex(base) : base;
    const [n, u] = [150, base.unitRoundoff];
    const [x, y] = [5, 6].map((seed) => randomWords(base, 2 * n + 20, seed));
    const partsOf = (z) => {
      const words = wordsOf(arithmetic, z);
      return [sumOf(words.slice(0, base.words)), sumOf([0, ...words.slice(base.words)])];
    };
    const at = (data, k) => partsOf(arithmetic.load(data, k));
    const plusProduct = ([p, q], [a, b], [c, d]) => [
      plus(p, minus(times(a, c), times(b, d))),
      plus(q, plus(times(a, d), times(b, c))),
    ];
    const size = (z) => Math.hypot(...z.map((part) => nearest(part)));
    const distance = (z, w) => size(z.map((part, i) => minus(part, w[i])));

    let [sum, sizes] = [partsOf(arithmetic.zero), 0];
    for (let k = 0; k < n; k++) {
      const [a, b] = at(x, 3 + k);
      sum = plusProduct(sum, [a, times(b, [-1n, 1n])], at(y, 7 + k));
      sizes += size([a, b]) * size(at(y, 7 + k));
    }
    expect(distance(partsOf(arithmetic.dot(n, x, 3, y, 7)), sum)).toBeLessThan(2 * u * sizes);

    const z = y.slice();
    arithmetic.axpy(n, arithmetic.load(x, 0), x, 3, z, 7);
    for (let k = 0; k < n; k++) {
      const terms = [at(y, 7 + k), at(x, 0), at(x, 3 + k)];
      const bound = 8 * u * (size(terms[0]) + size(terms[1]) * size(terms[2]));
      expect(distance(at(z, 7 + k), plusProduct(...terms))).toBeLessThan(bound);
    }
    expect([at(z, 6), at(z, 7 + n)]).toEqual([at(y, 6), at(y, 7 + n)]);
  });

  test("a complex Gram matrix is exactly Hermitian", () => {
    const X = new Small(complex(base), 75, 3, randomWords(base, 450, 9));
    const G = X.adjointTimes(X);
    // Quad-double sums its terms of the last order in an order that depends on the operands.
    const allowed = base === quadDouble ? base.unitRoundoff * G.norm() : 0;
    expect(G.minus(G.adjoint()).norm()).toBeLessThanOrEqual(allowed);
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

test.each(named(reals.slice(0, -1)))("the loops of %s round after every operation", (_, base) => {
  const { add, multiply, load, store } = base;
  const [x, y] = [5, 6].map((seed) => randomWords(base, 70, seed));
  const [a, expected] = [load(x, 0), y.slice()];
  let sum = base.zero;
  for (let k = 0; k < 60; k++) {
    sum = add(sum, multiply(load(x, 3 + k), load(y, 7 + k)));
    store(expected, 7 + k, add(load(y, 7 + k), multiply(a, load(x, 3 + k))));
  }
  expect(base.dot(60, x, 3, y, 7)).toEqual(sum);
  base.axpy(60, a, x, 3, y, 7);
  expect(y).toEqual(expected);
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
