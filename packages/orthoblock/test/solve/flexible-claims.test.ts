// Frayssé, Giraud and Gratton, "Algorithm 881: a set of flexible GMRES routines for real and complex
// arithmetics on high-performance computers", 2008.
import {
  convectionDiffusion,
  cyclicShift,
  gaussian,
  gaussianVector,
  helmholtz,
  multiply,
  rotatedSimoncini,
  rotatedSimonciniRhs,
} from "@orthoblock/gallery";
import { solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { distance, norm, oneCycle, reductionsByIteration, residualOf, rhsFor } from "./support.js";

const A = convectionDiffusion(32, 2, 0.5);
const b = rhsFor(A);

describe("Frayssé et al.: a preconditioner may vary", () => {
  const options = { method: "fgmres", rtol: 1e-10, restart: 100 };
  const fiveSteps = (v) => solve(A, v, oneCycle(5)).x;

  it.each([undefined, "MGS", "bmgs-cwy", "bcgs-iro-1s", "two-sync-CGS2"])(
    "with five inner steps FGMRES needs at most 30, on skeleton %s",
    (skeleton) => {
      const own = solve(A, b, { ...options, skeleton, innerIterations: 5 });
      const given = solve(A, b, { ...options, skeleton, preconditioner: fiveSteps });
      expect(own.cycles).toHaveLength(1);
      expect(own.iterations).toBeLessThanOrEqual(30);
      expect(given.iterations).toBe(own.iterations);
      for (const { x } of [own, given]) expect(residualOf(A, b, x)).toBeLessThan(1e-10);
    },
  );

  it("the update x = M(Vy) of plain GMRES fails", () => {
    const { cycles } = solve(A, b, { ...oneCycle(30), skeleton: "MGS", preconditioner: fiveSteps });
    expect(cycles[0].estimate).toBeLessThan(1e-10);
    expect(cycles[0].relativeResidual).toBeGreaterThan(1e-4);
  });

  it("inner solves on lent columns are the same until the columns run short", () => {
    const run = (lendWorkspace) =>
      solve(A, b, { ...options, restart: 12, innerIterations: 5, lendWorkspace });
    const [own, lent] = [run(false), run(true)];
    expect(lent.converged).toBe(true);
    expect(lent.history.slice(0, 11)).toEqual(own.history.slice(0, 11));
    expect(lent.history[12]).toBeGreaterThan(own.history[12]);
  });

  it("an inner solve ends at its own tolerance", () => {
    const { history } = solve(A, b, { ...options, innerIterations: 200, innerRtol: 1e-3 });
    expect(history[1]).toBeLessThanOrEqual(1e-3);
    expect(history[1]).toBeGreaterThan(1e-4);
  });

  it("FGMRES can break down on a regular matrix", () => {
    const shift = cyclicShift(3);
    let calls = 0;
    const preconditioner = (v) => (++calls === 1 ? v : multiply(shift, multiply(shift, v)));
    const result = solve(shift, [1, 0, 0], { method: "fgmres", preconditioner });
    expect(result).toMatchObject({ reason: "breakdown", iterations: 2, relativeResidual: 1 });
    expect([...result.x]).toEqual([0, 0, 0]);
  });
});

describe.each([20, 15])("Frayssé et al.: the implicit residual, with cycles of %d", (restart) => {
  const options = { method: "gmres", skeleton: "MGS", restart, restartResidual: "implicit" };

  it("is the true one, and saves its product", () => {
    const operands = [];
    const recording = (x) => multiply(A, operands[operands.push(x.slice()) - 1]);
    const { cycles } = solve(recording, b, { ...options, maxCycles: 6 });
    expect(operands).toHaveLength(6 * restart + 1);
    for (let k = 1; k < 6; k++) {
      const Ax = multiply(A, solve(A, b, { ...options, maxCycles: k }).x);
      const implicit = operands[k * restart].map((v) => v * cycles[k - 1].estimate * norm(b));
      expect(
        distance(
          implicit,
          b.map((entry, i) => entry - Ax[i]),
        ),
      ).toBeLessThan(1e-12 * norm(b));
    }
  });

  it("hardly delays convergence", () => {
    const [implicit, explicit] = ["implicit", "explicit"].map((restartResidual) =>
      solve(A, b, { ...options, restartResidual, rtol: 1e-10 }),
    );
    expect(implicit.converged).toBe(true);
    expect(Math.abs(implicit.cycles.length - explicit.cycles.length)).toBeLessThanOrEqual(1);
  });

  it("is no test of convergence, and is followed by an explicit one when it has misled", () => {
    const endless = solve(A, b, { ...options, rtol: 0, maxCycles: 30 });
    expect(endless.history.at(-1)).toBeLessThan(1e-19);
    expect(endless.relativeResidual).toBeGreaterThan(1e-17);

    const { converged, cycles } = solve(A, b, { ...options, rtol: 1e-19 });
    expect(converged).toBe(false);
    const misled = cycles.findIndex(({ end }) => end === "tolerance");
    expect(cycles[misled].relativeResidual).toBeGreaterThan(1e-17);
    expect(cycles[misled + 1].estimate).toBeGreaterThan(cycles[misled].estimate / 10);
  });
});

describe("Frayssé et al.: the true residual has the last word", () => {
  const run = (options) =>
    solve(rotatedSimoncini(), rotatedSimonciniRhs(), {
      ...{ method: "fgmres", skeleton: "ICGS", restart: 100, rtol: 1e-12, maxCycles: 5 },
      ...{ stop: "backward-error", ...options },
    });

  it("α = β = 0 means the relative residual, which only the estimate meets", () => {
    const { converged, cycles, relativeResidual, backwardError } = run({ normOfA: 0, normOfB: 0 });
    expect(cycles[0].estimate).toBeLessThanOrEqual(1e-12);
    expect(converged).toBe(false);
    expect(relativeResidual).toBeGreaterThan(1e-9);
    expect(backwardError).toBe(relativeResidual);
  });

  it("α = 100 and β = 1 converge", () => {
    const { converged, x, backwardError } = run({ normOfA: 100, normOfB: 1 });
    expect(converged).toBe(true);
    const residual = distance(rotatedSimonciniRhs(), multiply(rotatedSimoncini(), x));
    expect(residual / (100 * norm(x) + 1)).toBeLessThan(1e-12);
    expect(backwardError).toBeLessThanOrEqual(1e-12);
  });

  it("the backward error costs one more reduction an iteration, unless α = 0", () => {
    const counts = (normOfA) =>
      new Set(reductionsByIteration(A, b, { method: "gmres", stop: "backward-error", normOfA }));
    expect(counts(8)).toEqual(new Set([2]));
    expect(counts(0)).toEqual(new Set([1]));
  });
});

describe("Frayssé et al.: the four orthogonalizations", () => {
  const SCHEMES = ["CGS", "MGS", "ICGS", "IMGS"];

  it.each([
    ["float64", 1e-10],
    ["float32", 1e-4],
  ])("take the same steps on a complex system in %s", (precision, rtol) => {
    const H = helmholtz(16);
    const rhs = { rows: 256, cols: 1, field: "complex", data: gaussianVector(256, 0, "complex") };
    const steps = SCHEMES.map((skeleton) => {
      const { x, iterations } = solve(H, rhs, {
        method: "fgmres",
        skeleton,
        restart: 200,
        rtol,
        precision,
      });
      expect(residualOf(H, rhs.data, x)).toBeLessThan(1.01 * rtol);
      return iterations;
    });
    expect(Math.max(...steps) - Math.min(...steps)).toBeLessThanOrEqual(2);
  });

  it("ICGS repeats where the product nearly lies in the basis", () => {
    const repeats = (matrix) => {
      const run = (skeleton) =>
        solve(matrix, rhsFor(matrix), { ...oneCycle(60), skeleton }).reductions;
      return (run("ICGS") - run("CGS")) / 2;
    };
    expect(repeats(A)).toBeGreaterThan(50);
    expect(repeats(gaussian(400, 400))).toBeLessThan(5);
  });
});
