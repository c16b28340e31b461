import { float64, householderQr, Small } from "@orthoblock/core";
import { logscaled, randomOrthonormal } from "@orthoblock/gallery";
import { describe, expect, test } from "vitest";
import {
  applySketch,
  countSketch,
  countThenGaussian,
  distortion,
  distortionBound,
  drawSketch,
  gaussianSketch,
  rademacherSketch,
  sketchedLoss,
  sketchedResidual,
  sketches,
  sparseSign,
  srht,
} from "../src/index.js";
import { condition, dense, hadamardColumns, identityColumns, seeds } from "./support.js";

const sketched = (Z, options) => applySketch(drawSketch(Z, options), Z);
const hard = { identity: identityColumns(1024, 8), Hadamard: hadamardColumns(1024, 8) };

describe.each(Object.entries(hard))("on %s columns", (name, Z) => {
  test.each(sketches)("the default size of $id keeps κ(ΘZ) below 3", (family) => {
    const conditions = seeds(40).map((seed) => condition(sketched(Z, { family, seed })));
    // Two rows of the identity meet in one row of a CountSketch for one seed in 20.
    const collides = name === "identity" && [countSketch, countThenGaussian].includes(family);
    const misses = conditions.filter((kappa) => !(kappa < 3)).length;
    expect(misses).toBeLessThanOrEqual(collides ? 6 : 0);
    expect(drawSketch(Z, { family }).kind).not.toBe("identity");
  });
});

test.each(sketches)("$id meets ε = 0.6 with δ = 0.2 on hard subspaces", (family) => {
  const options = { family, epsilon: 0.6, delta: 0.2 };
  for (const Z of [identityColumns(4096, 2), hadamardColumns(4096, 2)]) {
    expect(drawSketch(Z, options).kind).not.toBe("identity");
    const misses = seeds(5).filter((seed) => distortion(sketched(Z, { ...options, seed })) > 0.6);
    expect(misses.length).toBeLessThanOrEqual(1);
  }
});

test("the sizes from ε and δ are those of Balabanov and Grigori", () => {
  const size = (family) => drawSketch({ rows: 1e6, cols: 300 }, { family, epsilon: 0.5 }).size;
  expect(Math.round(size(rademacherSketch) / 1000)).toBe(65);
  expect(Math.round(size(srht) / 1000)).toBe(124);
});

test("a default that would not shorten the vectors is the identity", () => {
  const X = logscaled(40, 5, 10);
  expect(applySketch(drawSketch(X), X).data).toEqual(X.data);
  expect(drawSketch(X, { size: 50 }).size).toBe(50);
});

test.each([
  [{ size: 9 }, /9 rows cannot embed 10 columns/],
  [{ size: 20.5 }, /size must be a whole number/],
  [{ size: 20, epsilon: 0.5 }, /not both/],
  [{ epsilon: 1 }, /epsilon must lie between 0 and 1/],
  [{ epsilon: 0.5, delta: Number.NaN }, /delta must lie between 0 and 1/],
  [{ delta: 0.1 }, /needs an epsilon/],
  [{ seed: -1 }, /seed must be a whole number/],
])("%o is refused", (options, message) => {
  expect(() => drawSketch({ rows: 1000, cols: 10 }, options)).toThrow(message);
});

describe("Yan: O(m) rows suffice, but not for CountSketch", () => {
  const Z = randomOrthonormal(3000, 40);

  test.each([gaussianSketch, rademacherSketch, srht, sparseSign, countSketch])(
    "$id on a random subspace",
    (family) => {
      for (const seed of seeds(3)) {
        const [short, long] = [80, 400].map((size) =>
          condition(sketched(Z, { family, size, seed })),
        );
        expect(short).toBeGreaterThan(3);
        expect(short).toBeLessThan(10);
        expect(long).toBeLessThan(2.3);
      }
    },
  );

  test("on columns of the identity sparse sign holds, while CountSketch and SRHT are singular", () => {
    const E = identityColumns(3000, 40);
    for (const seed of seeds(3)) {
      const kappa = (family) => condition(sketched(E, { family, size: 80, seed }));
      expect(kappa(sparseSign)).toBeLessThan(10);
      expect(kappa(countSketch)).toBeGreaterThan(1e12);
      expect(kappa(srht)).toBeGreaterThan(1e12);
    }
  });
});

describe("certificates", () => {
  test("Balabanov and Grigori: ω̄ is about twice ω, and refuses to certify a short sketch", () => {
    const V = logscaled(4096, 40, 1e6);
    const Z = householderQr(dense(V)).Q;
    for (const seed of seeds(3)) {
      const bound = (size) =>
        distortionBound(sketched(V, { size, seed }), sketched(V, { size, seed: seed + 100 }));
      const ratio = bound(1500) / distortion(sketched(Z, { size: 1500, seed }));
      expect(ratio).toBeGreaterThan(1.2);
      expect(ratio).toBeLessThan(3);
      expect(bound(1500)).toBeLessThan(1);
      expect(bound(400)).toBeGreaterThanOrEqual(1);
    }
  });

  test("ω̄ does not certify a singular sketch, or one that is not finite", () => {
    const E = identityColumns(3000, 40);
    const other = sketched(E, { size: 1500, seed: 1 });
    expect(
      distortionBound(sketched(E, { family: countSketch, size: 80 }), other),
    ).toBeGreaterThanOrEqual(1);
    expect(distortionBound(dense(other).scaled(Number.NaN), other)).toBe(Number.POSITIVE_INFINITY);
  });

  test("Δ and Δ̃ are the Frobenius norms that they name", () => {
    const S = { rows: 3, cols: 2, data: [2, 0, 0, 0, 0, 1] };
    expect(sketchedLoss(S)).toBe(3);
    expect(
      sketchedResidual(
        { rows: 3, cols: 2, data: [3, 0, 0, 0, 4, 0] },
        S,
        Small.identity(float64, 2),
      ),
    ).toBeCloseTo(Math.sqrt(18) / 5, 15);
    expect(sketchedLoss({ rows: 1, cols: 1, data: [0, 1], field: "complex" })).toBe(0);
    expect(() => sketchedLoss({ ...S, cols: 3 })).toThrow(/has 9 numbers, got 6/);
  });
});
