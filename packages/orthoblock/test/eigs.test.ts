import { float64, Small } from "@orthoblock/core";
import {
  cluster,
  convectionDiffusion,
  diagonal,
  gaussian,
  helmholtz,
  laplacian,
  multiply,
} from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { eigenvalues } from "@orthoblock/krylov";
import { rbgsWith, richardsonSolver } from "@orthoblock/muscles";
import { complex } from "@orthoblock/precision";
import { toDense } from "@orthoblock/sparse";
import fc from "fast-check";
import { eigs } from "orthoblock";
import { dataPath, describeWithData } from "test-support";
import { describe, expect, it } from "vitest";

const modulus = ([re, im]) => Math.hypot(re, im);
const PRIORITY = {
  "largest-modulus": modulus,
  "smallest-modulus": (value) => -modulus(value),
  "largest-real": ([re]) => re,
  "smallest-real": ([re]) => -re,
  "largest-imaginary": ([, im]) => Math.abs(im),
};

const dense = (A) =>
  Small.from(A.field === "complex" ? complex(float64) : float64, A.indptr ? toDense(A) : A);
const spectrumOf = (A) => eigenvalues(dense(A)).map(({ re, im }) => [re, im]);

/** The values are the wanted ones of the spectrum, each taken once. */
function expectWanted(values, spectrum, tolerance, which = "largest-modulus") {
  const priority = PRIORITY[which];
  const left = spectrum.toSorted((a, b) => priority(b) - priority(a));
  const wanted = left.slice(0, values.length);
  const bound = tolerance * Math.max(...spectrum.map(modulus));
  for (const [j, value] of values.entries()) {
    expect(Math.abs(priority(value) - priority(wanted[j]))).toBeLessThanOrEqual(bound);
    const distances = left.map(([re, im]) => Math.hypot(re - value[0], im - value[1]));
    expect(Math.min(...distances)).toBeLessThanOrEqual(bound);
    left.splice(distances.indexOf(Math.min(...distances)), 1);
  }
}

/** ‖Ax − λx‖/|λ| of each pair, computed without the solver. */
function residualsOf(A, { values, vectors }) {
  const field = complex(float64);
  const X = Small.from(field, vectors);
  const AX = dense(A).in(field).times(X);
  return values.map(([re, im], j) => {
    const [x, image] = [X, AX].map((M) => M.part(0, j, M.rows, 1));
    expect(x.norm()).toBeCloseTo(1, 5);
    return image.minus(x.scaled(field.from(re, im))).norm() / Math.hypot(re, im);
  });
}

describe("eigs", () => {
  const rotating = convectionDiffusion(40, 1, 1.05, 0.3);
  const random = gaussian(60, 60, 1);

  it.each(Object.keys(PRIORITY).filter((which) => which !== "smallest-modulus"))(
    "finds the %s eigenvalues",
    (which) => {
      const result = eigs(random, { which, count: 5, method: "krylov-schur" });
      expect(result.converged).toBe(true);
      expectWanted(result.values, spectrumOf(random), 1e-9, which);
      expect(Math.max(...residualsOf(random, result))).toBeLessThan(2e-10);
    },
  );

  it("finds every copy of a multiple eigenvalue, at either end", () => {
    const line = Array.from({ length: 14 }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 15));
    const spectrum = line.flatMap((a) => line.map((b) => [a + b, 0]));
    for (const which of ["largest-modulus", "smallest-modulus"]) {
      expectWanted(eigs(laplacian(14), { which }).values, spectrum, 1e-10, which);
    }
    const D = diagonal(Array.from({ length: 100 }, (_, i) => (i < 4 ? 200 : i)));
    expect(eigs(D, { count: 5 }).values.map(([re]) => Math.round(re))).toEqual([
      200, 200, 200, 200, 99,
    ]);
  });

  it.each([
    {},
    { method: "krylov-schur" },
    { sketch: "sparse-sign" },
    { skeleton: "brhqr-wy" },
    { method: "rayleigh-ritz" },
    { method: "rayleigh-ritz", sketch: "gaussian" },
  ])("takes real and complex matrices with %j", (options) => {
    for (const A of [gaussian(56, 56, 2), helmholtz(8)]) {
      const result = eigs(A, { ...options, count: 3 });
      expect(result.converged, result.message).toBe(true);
      expectWanted(result.values, spectrumOf(A), 1e-9);
      expect(Math.max(...residualsOf(A, result))).toBeLessThan(2e-10);
    }
  });

  it("gives the true residuals where it falls short, within its limit", () => {
    const result = eigs(random, { count: 2, restart: 10, maxIterations: 17 });
    expect(result).toMatchObject({ converged: false, reason: "iteration-limit", iterations: 17 });
    for (const [j, residual] of residualsOf(random, result).entries()) {
      expect(result.residuals[j] / residual).toBeCloseTo(1, 9);
    }
  });

  it("takes a function, and float32", () => {
    const { values } = eigs((x) => multiply(random, x), { rows: 60, count: 2 });
    expectWanted(values, spectrumOf(random), 1e-9);
    const single = eigs(random, { count: 2, precision: "float32" });
    expect(single.vectors.data).toBeInstanceOf(Float32Array);
    expectWanted(single.values, spectrumOf(random), 1e-3);
  });

  it("finds all eigenvalues of a multiple of the identity", () => {
    for (const value of [0, 2]) {
      const { converged, values } = eigs(diagonal([value, value, value]));
      expect(converged).toBe(true);
      expectWanted(values, Array(3).fill([value, 0]), 1e-14);
    }
  });

  it("reports a NaN from the operator", () => {
    for (const method of ["krylov-schur", "rayleigh-ritz", "subspace-iteration", "dense"]) {
      const result = eigs((x) => x.map(() => Number.NaN), { rows: 200, method });
      expect(result).toMatchObject({ converged: false, reason: "non-finite" });
    }
  });

  it("agrees with dense eigenvalues on tiny matrices, singular and badly scaled ones included", () => {
    const entry = fc.oneof(fc.constant(0), fc.integer({ min: -3, max: 3 }));
    const cases = fc.integer({ min: 1, max: 9 }).chain((n) =>
      fc.record({
        entries: fc.array(entry, { minLength: n * n, maxLength: n * n }),
        count: fc.integer({ min: 1, max: n }),
        scale: fc.constantFrom(1, 1e-200, 1e200),
        method: fc.constantFrom("auto", "krylov-schur", "rayleigh-ritz"),
        sketch: fc.constantFrom(undefined, "sparse-sign"),
      }),
    );
    const property = fc.property(cases, ({ entries, scale, ...options }) => {
      const n = Math.sqrt(entries.length);
      // Symmetric, since rounding moves a defective eigenvalue by a root of u.
      const data = Float64Array.from(
        entries,
        (a, k) => scale * (a + entries[Math.floor(k / n) + n * (k % n)]),
      );
      const A = { rows: n, cols: n, data: data.slice() };
      const result = eigs(A, options);
      expect(result.converged, result.message).toBe(true);
      expect(result.values).toHaveLength(options.count);
      expectWanted(result.values, spectrumOf(A), 1e-9);
      expect(A.data).toEqual(data);
      expect(eigs({ ...A, data: Float64Array.from(entries) }, options).converged).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 100 });
  });

  it.each([
    [[[1, 2, 3]], {}, /must be square/],
    [[[Number.NaN]], {}, /finite|NaN/],
    [[[1]], { count: 2 }, /count must be at most 1/],
    [(x) => x, {}, /rows must give its order/],
    [rotating, { which: "middle" }, /unknown which/],
    [rotating, { restart: 7 }, /restart of at least 10/],
    [rotating, { blockSize: 8 }, /does not take blockSize/],
    [rotating, { method: "subspace-iteration", which: "largest-real" }, /finds only/],
  ])("refuses bad input, case %#", (A, options, message) => {
    expect(() => eigs(A, options)).toThrow(message);
  });
});

describe("Balabanov and Grigori, on the randomized Rayleigh-Ritz method", () => {
  const A = cluster();
  const options = { count: 4, blockSize: 4, maxIterations: 720, rtol: 0 };
  const withSweeps = (sweeps) =>
    eigs(A, {
      ...options,
      method: "rayleigh-ritz",
      sketchSize: 400,
      skeleton: rbgsWith({ id: "sweeps" }, { solver: richardsonSolver(sweeps) }),
    });

  it("it reaches machine precision on a cluster", () => {
    const { values, residuals } = withSweeps(5);
    expect(Math.max(...residuals)).toBeLessThan(1e-10);
    expectWanted(
      values,
      [9.13, 9.12, 9.11, 9.1].map((re) => [re, 0]),
      1e-11,
    );
  });

  it("its projected problem predicts the residuals", () => {
    const { residuals, estimates } = eigs(A, {
      ...options,
      method: "rayleigh-ritz",
      sketchSize: 400,
      maxIterations: 240,
    });
    expect(estimates).toHaveLength(4);
    for (const [j, estimate] of estimates.entries()) {
      expect(Math.abs(Math.log2(estimate / residuals[j]))).toBeLessThan(1);
    }
  });

  it("subspace iteration and a single sweep fail", () => {
    for (const { residuals } of [
      eigs(A, { ...options, method: "subspace-iteration" }),
      withSweeps(1),
    ]) {
      expect(Math.max(...residuals)).toBeGreaterThan(1e-5);
    }
  });
});

describeWithData("eigs on the public matrices", () => {
  it.each([
    ["west0132", true],
    ["impcol_e", true],
    ["e05r0500", true],
    ["fs_183_6", false],
  ])("agrees with the dense eigenvalues of %s", async (name, hasPairs) => {
    const A = await readMatrix(dataPath("matrices", `${name}.mtx.gz`));
    const spectrum = spectrumOf(A);
    for (const options of [{}, { sketch: "sparse-sign" }]) {
      const { converged, values, message } = eigs(A, options);
      expect(converged, message).toBe(true);
      expectWanted(values, spectrum, 1e-7);
      expect(values.some(([, im]) => im !== 0)).toBe(hasPairs);
    }
  });
});
