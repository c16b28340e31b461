// Hanson and Kincaid, "Notes on GMRES algorithm organization", 2005.
import {
  cyclicShift,
  laplacian,
  multiply,
  ones,
  shiftedUniform,
  uniformVector,
  unitVector,
} from "@orthoblock/gallery";
import { bandedLuWith } from "@orthoblock/preconditioners";
import { solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { expectClose, oneCycle, solverIds } from "./support.js";

const split = (bandwidth) => ({
  method: "lean",
  preconditioner: bandedLuWith({ bandwidth }),
  side: "split",
});

describe("Hanson and Kincaid: Gabriel's pillow", () => {
  const [A, b] = [laplacian(32), ones(1024)];
  const options = { ...split(1), restart: 16 };

  it("takes about six cycles", () => {
    const { converged, cycles, x } = solve(A, b, { ...options, rtol: 0, atol: 1e-4 });
    expect(converged).toBe(true);
    expect(cycles.length).toBeGreaterThanOrEqual(5);
    expect(cycles.length).toBeLessThanOrEqual(7);
    expect(Math.max(...x)).toBeCloseTo(80.05, 1);
  });

  it("one cycle is that of textbook split GMRES", () => {
    const [lean, textbook] = ["lean", "gmres"].map((method) =>
      solve(A, b, { ...options, ...oneCycle(16), method }),
    );
    expectClose(lean.x, textbook.x, 1e-10);
  });

  it("the stagnation test does not end a healthy solve", () => {
    expect(solve(A, b, { ...options, rtol: 1e-12 }).converged).toBe(true);
  });

  it("the threshold δ does not depend on the scale of A", () => {
    const small = { ...A, data: A.data.map((entry) => entry * 1e-6) };
    const [one, other] = [A, small].map((matrix) =>
      solve(matrix, b, { method: "lean", restart: 16, breakdownTolerance: 1e-4, rtol: 1e-4 }),
    );
    expect(other).toMatchObject({ converged: true, iterations: one.iterations });
  });

  it("iteration j makes j + 1 reductions", () => {
    const after = (steps) => solve(A, b, { ...oneCycle(steps), method: "lean" }).reductions;
    for (const j of [2, 3, 9]) expect(after(j) - after(j - 1)).toBe(j + 1);
  });
});

describe.each(solverIds)("Hanson and Kincaid: %s on a cyclic shift", (method) => {
  // The paper's size is for its own method. The others show the same on less.
  const n = method === "lean" ? 30 : 12;
  const run = (restart) => solve(cyclicShift(n), unitVector(n), { method, restart, rtol: 1e-14 });

  it.each([n / 3, n - 1])("reports stagnation after one cycle of %d", (restart) => {
    const result = run(restart);
    expect(result).toMatchObject({
      reason: "stagnation",
      relativeResidual: 1,
      iterations: restart,
    });
    expect(result.limitedBy).toBeUndefined();
    expect(result.message).toMatch(/a longer restart/);
  });

  it("solves it in one cycle of n", () => expect(run(n).relativeResidual).toBeLessThan(1e-14));
});

describe("Hanson and Kincaid: short cycles", () => {
  const seeds = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  function run(shift, restart, seed) {
    const A = shiftedUniform(30, shift, seed);
    const options = { ...split(15), restart, rtol: 0, atol: 1e-4, maxCycles: 60 };
    return solve(A, multiply(A, ones(30)), { ...options, x0: uniformVector(30, seed) });
  }

  it.each(seeds)("need more cycles, seed %d", (seed) => {
    const long = run(2, 15, seed);
    expect(long.converged).toBe(true);
    expect(run(2, 5, seed).cycles.length).toBeGreaterThan(long.cycles.length);
  });

  it("mostly fail without diagonal dominance", () => {
    expect(seeds.filter((seed) => !run(0, 5, seed).converged).length).toBeGreaterThan(5);
  });
});
