import { Random } from "@orthoblock/core";
import { gaussian, gaussianVector, multiply } from "@orthoblock/gallery";
import fc from "fast-check";
import { lstsq, qr } from "orthoblock";
import { at, complexOf, distance, factorizationError, mapped, matrixOf } from "test-support";
import { describe, expect, it } from "vitest";
import { BACKENDS } from "./qr-support.js";

const worstRatio = (x, expected) => Math.max(...expected.map((v, k) => Math.abs(x[k] / v - 1)));
const times = Array.from({ length: 1000 }, (_, i) => 1.7e9 + 10 * i);
const readings = times.map((_, i) => 20 + i / 2);
const INTERCEPT = 20 - 8.5e7;

describe.each(BACKENDS)("lstsq on %s, with columns in different units,", (backend) => {
  it("fits a line against Unix time, unless rcond says otherwise", () => {
    const A = times.map((t) => [1, t]);
    const { x, rank } = lstsq(A, readings, { backend });
    expect(rank).toBe(2);
    expect(worstRatio(x, [INTERCEPT, 0.05])).toBeLessThan(1e-8);
    expect(lstsq(A, readings, { backend, rcond: 1e-13 }).rank).toBe(1);
  });

  it("keeps the columns of a float32 regression", () => {
    const A = times.map((_, i) => [1, 1e5 * (1 + Math.sin(i) / 2), Math.cos(3 * i)]);
    const b = A.map(([one, income, wave]) => 5 * one + 1e-3 * income + 2 * wave);
    const { x, rank } = lstsq(A, b, { backend, precision: "float32" });
    expect(rank).toBe(3);
    expect(worstRatio(x, [5, 1e-3, 2])).toBeLessThan(1e-4);
  });

  it.each([1, 3, 1000])("shares the slope between time and %d times it", (factor) => {
    const A = times.map((t) => [1, t, factor * t]);
    const { x, rank, residualNorm } = lstsq(A, readings, { backend });
    const share = 0.05 / (1 + factor ** 2);
    expect(rank).toBe(2);
    expect(worstRatio(x, [INTERCEPT, share, factor * share])).toBeLessThan(1e-8);
    expect(residualNorm).toBeLessThan(1e-5);
  });

  it("is shortest where a small column is the difference of two large ones", () => {
    const A = times.map((t, i) => [1, t, t + 50 * (i % 7), 50 * (i % 7)]);
    const b = A.map(([, start, end]) => 3 * (end - start));
    const { x, rank } = lstsq(A, b, { backend });
    expect(rank).toBe(3);
    expect(distance(x.slice(1), [-1, 1, 2])).toBeLessThan(1e-6);
  });

  it("spans the whole range of the numbers", () => {
    const A = [
      [1e300, 2 ** -1070, 0],
      [1e300, -(2 ** -1070), 0],
    ];
    const { x, rank } = lstsq(A, [3 * 2 ** -60, 2 ** -60], { backend });
    expect(rank).toBe(2);
    expect(x[1] / 2 ** 1010).toBeCloseTo(1, 14);
  });

  it.each([
    ["float64", 60, 1e-10],
    ["float32", 8, 1e-2],
  ])("splits each coefficient among a column's multiples in %s", (precision, decades, limit) => {
    const count = (max) => fc.integer({ min: 1, max });
    const holds = fc.property(count(6), count(12), fc.nat(), (rank, extra, seed) => {
      const random = new Random(seed);
      const [rows, cols] = [rank + 2 + (seed % 3) ** 4, rank + extra];
      const basis = mapped(gaussian(rows, rank, seed), (v, i, j) => v + (i === j ? 6 : 0));
      const units = Array.from(
        { length: cols },
        (_, j) => 10 ** (decades * Math.sin(9 * random.normal(j))),
      );
      const A = matrixOf(rows, cols, (i, j) => at(basis, i, j % rank) * units[j]);
      const squares = (k) => units.reduce((sum, u, j) => sum + (j % rank === k ? u * u : 0), 0);
      const b = multiply(basis, new Float64Array(rank).fill(1));
      const result = lstsq(A, b, { backend, precision });
      expect(result.rank).toBe(rank);
      // Each column's part of the fit, so that large and small unknowns count alike.
      const parts = units.map((u, j) => (u * u) / squares(j % rank));
      expect(
        distance(
          units.map((u, j) => u * result.x[j]),
          parts,
        ),
      ).toBeLessThan(limit);
    });
    fc.assert(holds, { seed: 1, numRuns: 100 });
  });

  it("gives a wide complex system the x in the range of Aᴴ", () => {
    const scaled = (seed) => mapped(gaussian(3, 700, seed), (v, _, j) => v * 10 ** ((j % 7) - 3));
    const [re, im] = [scaled(1), scaled(2)];
    const [xRe, xIm] = [re, im].map((M) => Array.from({ length: 700 }, (_, j) => at(M, 0, j)));
    const [rr, ii, ir, ri] = [
      multiply(re, xRe),
      multiply(im, xIm),
      multiply(im, xRe),
      multiply(re, xIm),
    ];
    const data = [0, 1, 2].flatMap((i) => [rr[i] + ii[i], ir[i] - ri[i]]);
    const b = { rows: 3, cols: 1, data, field: "complex" };
    const { x, rank } = lstsq(complexOf(re, im), b, { backend });
    expect(rank).toBe(3);
    expect(
      distance(
        x,
        xRe.flatMap((v, j) => [v, -xIm[j]]),
      ),
    ).toBeLessThan(1e-9);
  });

  it.each([
    [1e25, 1e-25, "float32"],
    [1e22, 1e-22, "float32"],
    [1e300, 1e-300, "float64"],
    [1e161, 1e-161, "float64"],
  ])("reports the residual of an x that underflows: %d, %d", (a, b, precision) => {
    for (const A of [
      [[a], [a]],
      [
        [a, 0, 0],
        [a, 0, 0],
      ],
    ]) {
      const { x, residualNorm } = lstsq(A, [b, b], { backend, precision });
      expect(residualNorm / (Math.SQRT2 * Math.abs(b - a * x[0]))).toBeCloseTo(1, 3);
    }
  });
});

it("lstsq takes b as rows of one number", () => {
  const A = [0, 1, 2].map((t) => [1, t]);
  expect(lstsq(A, [[1], [3], [5]])).toEqual(lstsq(A, [1, 3, 5]));
});

it.each(BACKENDS)("wide matrices of several panels are factored and solved on %s", (backend) => {
  const [A, b] = [gaussian(3, 9000), gaussianVector(3)];
  for (const muscle of [undefined, "rgs"]) {
    const { Q, R } = qr(A, { backend, muscle });
    expect(factorizationError(A, Q, R).normwise).toBeLessThan(1e-14);
  }
  for (const rcond of [undefined, 1e-10]) {
    expect(distance(multiply(A, lstsq(A, b, { backend, rcond }).x), b)).toBeLessThan(1e-13);
  }
});
