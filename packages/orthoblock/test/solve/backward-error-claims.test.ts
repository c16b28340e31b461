// Buttari, Higham, Mary and Vieublé, "A modular framework for the backward error analysis of GMRES", 2024.
import { float64, Small, svd } from "@orthoblock/core";
import {
  convectionDiffusion,
  cyclicShift,
  gaussian,
  gaussianVector,
  logscaled,
  logscaledSpd,
  multiply,
  ones,
  sparseBidiagonal,
  unitVector,
} from "@orthoblock/gallery";
import { solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import {
  backwardErrorOf,
  expectClose,
  norm,
  oneCycle,
  reductionsByIteration,
  residualOf,
  rhsFor,
} from "./support.js";

const SEEDS = [0, 1];

function solved(A, seed, options) {
  const b = multiply(A, gaussianVector(A.rows, seed));
  const result = solve(A, b, options);
  return { ...result, error: backwardErrorOf(A, b, result.x) };
}

describe.each(SEEDS)("Buttari et al.: backward stability, seed %d", (seed) => {
  const A = logscaled(100, 100, 1e8, seed);
  const error = (skeleton) => solved(A, seed, { ...oneCycle(100), skeleton }).error;

  it.each([
    "householder",
    "MGS",
    "CGS2",
    "two-sync-CGS",
    "bmgs-cwy",
    "bmgs-icwy",
    "two-sync-CGS2",
    undefined,
  ])("holds with %s", (skeleton) => expect(error(skeleton)).toBeLessThan(1e-14));

  it("fails with CGS", () => expect(error("CGS")).toBeGreaterThan(1e-12));
});

describe.each(SEEDS)("Buttari et al.: an ill-conditioned preconditioner, seed %d", (seed) => {
  const A = logscaled(100, 100, 10, seed);
  const preconditioner = logscaled(100, 100, 1e10, seed + 10);

  it.each([
    ["gmres", "left"],
    ["gmres", "right"],
    ["fgmres", "right"],
  ])("costs %s stability on the %s, and restarts restore it", (method, side) => {
    const options = { ...oneCycle(100), method, side, preconditioner, skeleton: "MGS" };
    expect(solved(A, seed, options).error).toBeGreaterThan(1e-12);
    expect(solved(A, seed, { ...options, maxCycles: 4 }).error).toBeLessThan(1e-15);
  });
});

describe("Buttari et al.: the limit of mixed precision", () => {
  const options = { method: "mixed", skeleton: "MGS", restart: 100, restartStrategy: "count" };
  const run = (kappa, more) =>
    solved(logscaled(100, 100, kappa), 0, {
      ...options,
      stop: "backward-error",
      rtol: 1e-15,
      ...more,
    });

  it("κ = 1e4 takes at most six cycles", () => {
    const { converged, cycles, error } = run(1e4);
    expect(converged).toBe(true);
    expect(cycles.length).toBeLessThanOrEqual(6);
    expect(error).toBeLessThan(1.1e-15);
  });

  it("κ = 1e10 fails, and the result names float32", () => {
    expect(run(1e10, { maxCycles: 12, patience: 12 }).error).toBeGreaterThan(1e-12);
    for (const more of [{}, { skeleton: undefined, restartStrategy: undefined }]) {
      const { converged, limitedBy, message, cycles } = run(1e10, more);
      expect([converged, limitedBy]).toEqual([false, "float32"]);
      expect(message).toMatch(/float32 cannot make progress/);
      expect(cycles.length).toBeLessThanOrEqual(12);
    }
  });

  it("κ = 1e10 succeeds if later cycles are in float64", () => {
    const { converged, cycles } = run(1e10, { cyclePrecision: ["float32", "float32", "float64"] });
    expect(converged).toBe(true);
    expect(cycles[1].backwardError).toBeGreaterThan(1e-12);
  });
});

describe("Buttari et al.: restarts are iterative refinement", () => {
  const run = (restartTolerance, maxCycles) =>
    solved(logscaled(100, 100, 1e3), 0, {
      ...{ method: "refinement", restart: 100, stop: "backward-error", rtol: 1e-15 },
      ...{ restartTolerance, maxCycles, patience: maxCycles },
    });

  it("a small inner backward error gives a backward stable x", () => {
    const { error, cycles } = run(1e-4, 10);
    expect(error).toBeLessThan(1.1e-15);
    expect(cycles[0].end).toBe("restart");
  });

  it("a large one does not", () => expect(run(1e-2, 30).error).toBeGreaterThan(1e-6));

  it("a residual in twice the precision gives a forward error of u", () => {
    // Integers, so that b is exact. The determinant is 1 and κ about 1e4.
    const A = [
      [50, 49],
      [51, 50],
    ];
    const options = { method: "refinement", precision: "float32", rtol: 0, maxCycles: 8 };
    const [b, x] = [
      [1, 0],
      [50, -51],
    ];
    const third = (v) => v.map((entry) => entry * Math.fround(1 / 3));
    const error = (residualPrecision) =>
      Math.abs(solve(A, third(b), { ...options, residualPrecision }).x[0] / third(x)[0] - 1);
    expect(error("float64")).toBeLessThan(2e-7);
    expect(error("float32")).toBeGreaterThan(2e-6);
  });
});

describe("Buttari et al.: simpler GMRES is as stable as its basis is well conditioned", () => {
  const simpler = (basis, steps) => ({
    ...oneCycle(steps),
    method: "simpler",
    skeleton: "MGS",
    basis,
  });

  it.each(SEEDS)("the residual basis is stable and Walker and Zhou's is not, seed %d", (seed) => {
    const error = (basis) => solved(logscaledSpd(100, 1e8, seed), seed, simpler(basis, 100)).error;
    expect(error("residual")).toBeLessThan(1e-15);
    expect(error("walker-zhou")).toBeGreaterThan(1e-14);
  });

  it("Walker and Zhou's basis has a condition number of about 2‖b‖/‖r‖", () => {
    const A = convectionDiffusion(16, 2, 0.5);
    const Z = [];
    const recording = (z) => {
      const size = norm(z);
      Z.push([...z].map((entry) => entry / size));
      return multiply(A, z);
    };
    const { history } = solve(recording, rhsFor(A), simpler("walker-zhou", 35));
    for (const k of [25, 35]) {
      const data = Z.slice(0, k).flat();
      const sigma = svd(Small.from(float64, { rows: 256, cols: k, data })).values;
      expect((sigma[0] / sigma[k - 1]) * history[k - 1]).toBeCloseTo(2, 1);
    }
  });

  it("under stagnation the residual basis breaks down, and the other does not", () => {
    const run = (basis) => solve(cyclicShift(30), unitVector(30), { method: "simpler", basis });
    expect(run("residual")).toMatchObject({ reason: "breakdown", iterations: 2 });
    expect(run("walker-zhou")).toMatchObject({ reason: "converged", iterations: 30 });
  });

  it("iteration j makes j + 2 reductions with MGS", () => {
    const A = convectionDiffusion(16, 2, 0.5);
    const counts = reductionsByIteration(A, rhsFor(A), { method: "simpler", skeleton: "MGS" });
    expect(counts).toEqual(counts.map((_, k) => k + 4));
  });

  it("any matrix may be the basis", () => {
    const A = convectionDiffusion(6, 2, 0.5);
    const basis = gaussian(36, 4);
    const x = multiply(basis, [1, -2, 3, 0.5]);
    const result = solve(A, multiply(A, x), { method: "mod-gmres", basis });
    expect(result).toMatchObject({ converged: true, iterations: 4 });
    expectClose(result.x, x);
  });
});

it("Buttari et al.: randomized Gram-Schmidt leaves V far from orthonormal, yet GMRES keeps its pace", () => {
  const A = convectionDiffusion(24, 2, 0.5, 1);
  const [sketched, plain] = ["rgs-gmres", "gmres"].map((method) =>
    solved(A, 0, { method, restart: 45, paigeMeasure: true }),
  );
  expect(sketched.converged).toBe(true);
  expect(sketched.iterations).toBeLessThanOrEqual(plain.iterations + 3);
  expect(sketched.cycles[0].paigeMeasure).toBeGreaterThan(1e-2);
  expect(plain.cycles[0].paigeMeasure).toBeLessThan(1e-13);
});

describe("Buttari et al.: deflated restarting", () => {
  const [A, b] = [sparseBidiagonal(), ones(1000)];

  it("plain GMRES(25) stalls, in three times the iterations", () => {
    expect(
      solve(A, b, { method: "gmres", restart: 25, maxIterations: 1000 }).relativeResidual,
    ).toBeGreaterThan(1e-3);
  });

  it.each(["CGS2", "householder", undefined])("six kept vectors solve it, on %s", (skeleton) => {
    const { x, iterations } = solve(A, b, {
      method: "deflated",
      restart: 25,
      keptVectors: 6,
      skeleton,
    });
    expect(residualOf(A, b, x)).toBeLessThanOrEqual(1e-8);
    expect(iterations).toBeLessThanOrEqual(320);
  });

  it("keeps a conjugate pair whole", () => {
    // The two eigenvalues nearest to zero become 0.01 ± 0.05i.
    const rotating = (x) => {
      const y = multiply(A, x);
      [y[0], y[1]] = [0.01 * x[0] + 0.05 * x[1], 0.01 * x[1] - 0.05 * x[0]];
      return y;
    };
    const { converged, cycles } = solve(rotating, b, {
      method: "deflated",
      restart: 25,
      keptVectors: 1,
    });
    expect(converged).toBe(true);
    expect(cycles.map(({ iterations }) => iterations)).toContain(23);
  });

  it("works on a complex system", () => {
    const data = Float64Array.from(
      { length: 2 * A.data.length },
      (_, k) => A.data[k >> 1] * (k % 2 ? 0.6 : 0.8),
    );
    const result = solve({ ...A, data, field: "complex" }, b, {
      method: "deflated",
      restart: 25,
      keptVectors: 6,
    });
    expect(result.converged).toBe(true);
    expect(result.iterations).toBeLessThanOrEqual(320);
  });
});
