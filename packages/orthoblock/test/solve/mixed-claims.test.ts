// Lindquist, Luszczek and Dongarra, "Accelerating restarted GMRES with mixed precision arithmetic", 2021.
import { convectionDiffusion, multiply } from "@orthoblock/gallery";
import { solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { backwardErrorOf, oneCycle, rhsFor } from "./support.js";

const A = convectionDiffusion(32, 2, 0.5);
const stop = "backward-error";

describe.each(["MGS", "CGS2"])("Lindquist et al.: float32 cycles with %s", (skeleton) => {
  const options = { skeleton, stop, rtol: 1e-15, maxCycles: 20, restartStrategy: "count" };

  it.each([0, 1])("reach float64 accuracy in as many cycles, seed %d", (seed) => {
    const b = rhsFor(A, seed);
    const [low, high] = ["mixed", "gmres"].map((method) => solve(A, b, { ...options, method }));
    expect([low.converged, high.converged]).toEqual([true, true]);
    expect(backwardErrorOf(A, b, low.x)).toBeLessThanOrEqual(1.01e-15);
    expect(Math.abs(low.cycles.length - high.cycles.length)).toBeLessThanOrEqual(2);
  });

  const inFloat32 = (x) => Float32Array.from(multiply(A, Float32Array.from(x)));

  it.each([
    ["everything", A, { method: "gmres", precision: "float32" }],
    ["x", A, { method: "gmres", precision: "float32", residualPrecision: "float64" }],
    ["the residual", inFloat32, { method: "mixed", normOfA: 1 }],
  ])("do not if %s is in float32", (_, operator, precisions) => {
    const b = rhsFor(A);
    const { x } = solve(operator, b, { ...options, ...precisions });
    expect(backwardErrorOf(A, b, x)).toBeGreaterThan(1e-11);
    expect(backwardErrorOf(A, b, x)).toBeLessThan(1e-7);
  });
});

describe("Lindquist et al.: the restart strategy decides on an easy system", () => {
  const easy = convectionDiffusion(32, 2, 0.5, 4);
  const run = (options) =>
    solve(easy, rhsFor(easy), { restart: 100, stop, rtol: 1e-10, ...options });

  it.each(["MGS", "CGS2"])(
    "restarting at the first drop costs %s at most twice the iterations",
    (skeleton) => {
      const [low, high] = ["mixed", "gmres"].map((method) => run({ method, skeleton }));
      expect(high.cycles).toHaveLength(1);
      expect(low.converged).toBe(true);
      expect(low.cycles.length).toBeGreaterThanOrEqual(2);
      expect(low.iterations).toBeLessThanOrEqual(2 * high.iterations);
    },
  );

  it.each([1e-40, 1e-20, 1e20, 1e40])("a b of size %d fits the cycles all the same", (size) => {
    const b = rhsFor(easy).map((entry) => entry * size);
    const options = { method: "mixed", restart: 100, stop, rtol: 1e-10 };
    expect(solve(easy, b, options)).toMatchObject({
      converged: true,
      iterations: run(options).iterations,
    });
  });

  it("restarting by count stalls MGS for whole cycles", () => {
    expect(
      run({ method: "mixed", skeleton: "MGS", restartStrategy: "count" }).iterations,
    ).toBeGreaterThan(100);
  });

  it("the first drop sets the length of later cycles, and a drop that of each", () => {
    const options = { method: "gmres", stop: "residual", rtol: 1e-14, restartTolerance: 1e-3 };
    const fixed = run({ ...options, restartStrategy: "first-drop" });
    const [{ iterations: length }, ...later] = fixed.cycles;
    expect(fixed.history[length]).toBeLessThanOrEqual(1e-3);
    expect(fixed.history[length - 1]).toBeGreaterThan(1e-3);
    expect(later.length).toBeGreaterThan(2);
    for (const { iterations } of later.slice(0, -1)) expect(iterations).toBe(length);

    const { cycles, history } = run({ ...options, restartStrategy: "drop" });
    let done = 0;
    for (const { iterations, end } of cycles.slice(0, -1)) {
      expect(end).toBe("restart");
      expect(history[done + iterations] / history[done]).toBeLessThan(1.01e-3);
      expect(history[done + iterations - 1] / history[done]).toBeGreaterThan(0.99e-3);
      done += iterations;
    }
    expect(done).toBeGreaterThan(length);
  });
});

it("Lindquist et al.: float32 CGS2 tracks exact GMRES down to its roundoff", () => {
  const b = rhsFor(A);
  const after = (steps, cyclePrecision) =>
    backwardErrorOf(A, b, solve(A, b, { ...oneCycle(steps), skeleton: "CGS2", cyclePrecision }).x);
  const steps = [10, 20, 30, 50, 60, 65].filter((k) => after(k, "float64") > 1e-6);
  expect(steps.length).toBeGreaterThan(4);
  for (const k of steps)
    expect(Math.abs(after(k, "float32") / after(k, "float64") - 1)).toBeLessThan(0.1);
  expect(after(120, "float32")).toBeGreaterThan(1e-10);
  expect(after(120, "float32")).toBeLessThan(1e-6);
});

it("Lindquist et al.: ILU(0) halves the iterations, exact or by sweeps, in every precision", () => {
  const b = rhsFor(A);
  const options = { restart: 20, restartStrategy: "first-drop", stop, rtol: 1e-10, side: "left" };
  const counts = (preconditioner) =>
    [
      { method: "gmres" },
      { method: "mixed" },
      { method: "gmres", preconditionerPrecision: "float32" },
    ]
      .map((precisions) => solve(A, b, { ...options, ...precisions, preconditioner }))
      .map(({ converged, iterations }) => (converged ? iterations : Number.NaN));
  const [none, ...preconditioned] = ["none", "ilu0", "ilu0-jacobi"].map(counts);
  for (const each of [none, ...preconditioned]) {
    expect(Math.max(...each) - Math.min(...each)).toBeLessThanOrEqual(20);
  }
  for (const each of preconditioned) expect(Math.max(...each)).toBeLessThan(Math.min(...none) / 2);
});
