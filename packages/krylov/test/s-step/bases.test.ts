import { float64, Small } from "@orthoblock/core";
import {
  badlyScaledLaplacian,
  convectionDiffusion,
  diagonal,
  gaussian,
  laplacian,
  logscaledDiagonal,
  outliers,
} from "@orthoblock/gallery";
import { complex } from "@orthoblock/precision";
import { equilibration, scaled } from "@orthoblock/sparse";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { conditionOf } from "../../../skeletons/test/randomized-support.js";
import {
  chebyshev,
  monomial,
  newton,
  newtonRecurrence,
  scaledNewton,
} from "../../src/s-step/bases.js";
import { ConditionEstimate } from "../../src/s-step/condition-estimate.js";
import { lejaOrder } from "../../src/s-step/leja.js";
import { defaultConditionLimit, estimateStep } from "../../src/s-step/step-estimate.js";
import { conditionWithUnitColumns, krylovVectors, ritzValuesOf } from "./support.js";

const real = (...values) => values.map((re) => ({ re, im: 0 }));
const vectorsOf = (A, basis, step) =>
  krylovVectors(A, basis.recurrence(step, ritzValuesOf(A, step), "real"));

describe("Ernstbrunner, on the bases of CA-GMRES", () => {
  it("Leja's order keeps a Newton basis well conditioned, where powers and rising shifts fail", () => {
    const A = logscaledDiagonal(10_000, 1e5);
    const rising = ritzValuesOf(A, 20).sort((a, b) => a.re - b.re);
    expect(conditionWithUnitColumns(vectorsOf(A, monomial, 20))).toBeGreaterThan(1e12);
    expect(conditionWithUnitColumns(vectorsOf(A, newton, 20))).toBeLessThan(1e3);
    expect(
      conditionWithUnitColumns(krylovVectors(A, newtonRecurrence(20, rising, "real"))),
    ).toBeGreaterThan(1e7);
  });

  it("equilibration rescues the bases of a badly scaled matrix", () => {
    const A = badlyScaledLaplacian(64);
    const B = scaled(A, equilibration(A));
    for (const [basis, bound] of [
      [monomial, 1e10],
      [newton, 1e5],
    ]) {
      expect(conditionOf(vectorsOf(A, basis, 10))).toBeGreaterThan(1e30);
      expect(conditionOf(vectorsOf(B, basis, 10))).toBeLessThan(bound);
    }
  });
});

describe("Leja's order", () => {
  it("starts from the largest modulus, and then keeps its distance", () => {
    expect(lejaOrder(real(1, 2, 4, 7, -8), "real")).toEqual(real(-8, 7, 1, 4, 2));
  });

  it("keeps a real matrix's pairs together, and lets a complex matrix's values part", () => {
    const values = [
      { re: 5, im: -1 },
      { re: 0, im: 0 },
      { re: 5, im: 1 },
    ];
    expect(lejaOrder(values, "real").map(({ im }) => im)).toEqual([1, -1, 0]);
    expect(lejaOrder(values, "complex").map(({ im }) => im)).toEqual([-1, 0, 1]);
  });

  it("loses no value, however repeated or scaled", () => {
    const parts = fc.array(fc.integer({ min: -3, max: 3 }), { maxLength: 12 });
    const property = fc.property(parts, fc.constantFrom(1e-200, 1, 1e200), (values, scale) => {
      const given = values.map((value) => value * scale);
      expect(
        lejaOrder(real(...given), "real")
          .map(({ re }) => re)
          .sort(),
      ).toEqual(given.sort());
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("the recurrences", () => {
  it("take a scaled conjugate pair in real arithmetic", () => {
    const A = convectionDiffusion(64, 2, 2);
    const terms = scaledNewton.recurrence(40, ritzValuesOf(A, 40), "real");
    expect(terms.filter(({ delta }) => delta !== 0).length).toBeGreaterThan(10);
    expect(conditionOf(krylovVectors(A, terms))).toBeLessThan(1e5);
    // δ = −Im(θ)² is right only without scaling.
    const unscaled = terms.map((term) => ({ ...term, delta: term.delta * term.gamma }));
    expect(conditionOf(krylovVectors(A, unscaled))).toBeGreaterThan(1e12);
  });

  it("do not divide by zero where a Ritz value is the mean", () => {
    for (const ritz of [real(1, 2, 3), real(2), real(0)]) {
      for (const basis of [scaledNewton, chebyshev]) {
        for (const { gamma } of basis.recurrence(3, ritz, "real")) expect(gamma).toBeGreaterThan(0);
      }
    }
  });

  it("give Chebyshev's polynomials on an interval", () => {
    const points = [1, 1.5, 2.75, 5];
    const V = krylovVectors(diagonal(points), chebyshev.recurrence(6, real(1, 2, 5), "real"));
    for (const [i, x] of points.entries()) {
      expect(V.get(i, 6) / V.get(i, 0)).toBeCloseTo(Math.cos(6 * Math.acos((x - 3) / 2)), 12);
    }
  });
});

describe("the incremental condition estimate", () => {
  it.each([float64, complex(float64)])("lies a little below κ in $id", (arithmetic) => {
    for (let seed = 0; seed < 20; seed++) {
      const { data } = gaussian(200, 1, seed);
      const R = Small.of(arithmetic, 10, 10, (i, j) => {
        const [re, im] = [0, 100].map((from) => (i > j ? 0 : data[from + i + 10 * j] / 2 ** i));
        return arithmetic.from(re, im);
      });
      let estimate = ConditionEstimate.empty(arithmetic);
      for (let j = 0; j < 10; j++) estimate = estimate.extended(R.part(0, j, 10, 1));
      expect(estimate.condition / conditionOf(R)).toBeLessThan(1.001);
      expect(estimate.condition / conditionOf(R)).toBeGreaterThan(0.1);
    }
  });
});

describe("monomial vectors of a Laplacian", () => {
  it("pass the condition limit after about 9 steps, and sooner if the size of A counts too", () => {
    const [A, limit] = [laplacian(16, 3), defaultConditionLimit(float64)];
    const vectors = (step) => krylovVectors(A, monomial.recurrence(step, [], "real"));
    expect(conditionWithUnitColumns(vectors(8))).toBeLessThan(limit);
    expect(conditionWithUnitColumns(vectors(10))).toBeGreaterThan(limit);
    expect(conditionOf(vectors(7))).toBeGreaterThan(limit);
  });
});

describe("the step estimator", () => {
  const estimate = (A) =>
    estimateStep(float64, ritzValuesOf(A, 60), defaultConditionLimit(float64));

  it("allows the whole cycle on a Laplacian, and less with outlying eigenvalues", () => {
    expect(estimate(laplacian(16, 3))).toBe(60);
    expect(estimate(outliers())).toBeLessThan(40);
  });
});
