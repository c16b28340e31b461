import { convectionDiffusion, gaussian, helmholtz, laplacian, multiply } from "@orthoblock/gallery";
import { methods, solve } from "orthoblock";
import { complexOf } from "test-support";
import { describe, expect, it } from "vitest";
import { distance, norm, residualOf, solverIds } from "./support.js";

const sideBySide = (...columns) => ({
  rows: columns[0].length,
  cols: columns.length,
  data: Float64Array.from(columns.flatMap((column) => [...column])),
});

function columnOf({ data, cols }, j) {
  const length = data.length / cols;
  return data.subarray(j * length, (j + 1) * length);
}

/** The largest relative residual, computed without the solver. */
function worstResidual(A, B, x) {
  const X = { ...B, data: x };
  return Math.max(
    ...Array.from({ length: B.cols }, (_, j) => residualOf(A, columnOf(B, j), columnOf(X, j))),
  );
}

const A = convectionDiffusion(16, 2, 0.5);
const [u, v] = [0, 1].map((seed) => gaussian(256, 1, seed).data);

describe.each(solverIds)("%s with several right-hand sides", (method) => {
  const A = convectionDiffusion(6, 2, 0.5, 4);
  const [u, v, w] = [0, 1, 2].map((seed) => gaussian(36, 1, seed).data);

  it("solves each to its own tolerance, whatever their sizes", () => {
    const B = sideBySide(
      u.map((x) => x * 1e-150),
      v,
      w.map((x) => x * 1e150),
    );
    const result = solve(A, B, { method });
    expect(result.columns.map(({ reason }) => reason)).toEqual(Array(3).fill("converged"));
    expect(worstResidual(A, B, result.x)).toBeLessThanOrEqual(1e-8);
    expect(result.history).toHaveLength(result.iterations + 1);
  });

  it("leaves zero and solved columns alone, and tells the columns apart", () => {
    const zero = new Float64Array(36);
    const B = sideBySide(zero, multiply(A, v), w);
    const result = solve(A, B, { method, x0: sideBySide(u, v, zero), maxIterations: 2 });
    expect(result.columns.map(({ reason }) => reason)).toEqual([
      "converged",
      "converged",
      "iteration-limit",
    ]);
    expect(result.converged).toBe(false);
    expect(result.x.subarray(0, 72)).toEqual(sideBySide(zero, v).data);
    expect(result.relativeResidual).toBeCloseTo(residualOf(A, w, result.x.subarray(72)), 12);
  });

  it("stops them all at the callback's word", () => {
    const onIteration = ({ iteration, stop }) => iteration === 3 && stop();
    const result = solve(A, sideBySide(u, v), { method, onIteration });
    expect(result.iterations).toBe(3);
    expect(result.columns.map(({ reason }) => reason)).toEqual(["stopped", "stopped"]);
  });
});

describe.each(["block-gmres", "block-fom"])("%s", (method) => {
  const options = { method, restart: 100 };

  it("needs fewer block steps than any column needs iterations", () => {
    const [L, B] = [laplacian(32), gaussian(1024, 4)];
    const block = solve(L, B, options);
    expect(worstResidual(L, B, block.x)).toBeLessThanOrEqual(1e-8);
    expect(block.iterations / 4).toBeLessThanOrEqual(75);
    const alone = solve(L, B, { method: "gmres", restart: 200 });
    expect(Math.min(...alone.cycles.map(({ iterations }) => iterations))).toBeGreaterThanOrEqual(
      95,
    );
  });

  it("spends nothing on dependent columns", () => {
    const B = sideBySide(
      u,
      v,
      u.map((x, i) => 3 * x - v[i]),
      u,
    );
    const result = solve(A, B, options);
    expect(worstResidual(A, B, result.x)).toBeLessThanOrEqual(1e-8);
    expect(result.iterations).toBeLessThanOrEqual(
      solve(A, sideBySide(u, v), options).iterations + 2,
    );
  });

  it.each([
    ["bcgs-iro", "tsqr"],
    ["bmgs", "houseqr"],
    ["bcgs-pip-iro", "cholqr"],
    ["bcgs-iro-1s", "cgs"],
  ])(
    "drops a column that converges early before it spoils the basis, on %s∘%s",
    (skeleton, muscle) => {
      const B = sideBySide(u, multiply(A, u));
      const result = solve(A, B, { ...options, skeleton, muscle, paigeMeasure: true });
      expect(worstResidual(A, B, result.x)).toBeLessThanOrEqual(1e-8);
      expect(result.iterations).toBeLessThanOrEqual(solve(A, u, options).iterations + 4);
      expect(Math.max(...result.cycles.map(({ paigeMeasure }) => paigeMeasure))).toBeLessThan(1e-5);
    },
  );

  it("solves for more columns than there are rows", () => {
    const [small, B] = [convectionDiffusion(2, 2, 0.5), gaussian(4, 9)];
    expect(worstResidual(small, B, solve(small, B, options).x)).toBeLessThanOrEqual(1e-8);
  });

  it("solves complex systems, preconditioned on either side", () => {
    const [H, B] = [helmholtz(10), complexOf(gaussian(100, 3, 1), gaussian(100, 3, 2))];
    for (const side of ["left", "right"]) {
      const { x } = solve(H, B, { method, restart: 15, preconditioner: "ilu0", side });
      expect(worstResidual(H, B, x)).toBeLessThanOrEqual(1e-8);
    }
  });
});

describe("block GMRES", () => {
  const easy = convectionDiffusion(10, 2, 0.5, 8);
  const B = gaussian(100, 3);
  const run = (options) => solve(easy, B, { method: "block-gmres", restart: 6, ...options });
  const reference = run().iterations;

  it.each(methods.skeletons.filter((one) => !one.needsAllColumns).map(({ id }) => id))(
    "runs on the skeleton %s",
    (skeleton) => {
      const { x, iterations } = run({ skeleton });
      expect(worstResidual(easy, B, x)).toBeLessThanOrEqual(1e-8);
      expect(iterations).toBeLessThanOrEqual(1.25 * reference);
    },
  );

  it.each(
    methods.muscles
      .filter((one) => (one.orthonormal ?? "columns") === "columns")
      .map(({ id }) => id),
  )("runs on the muscle %s", (muscle) => {
    const { x, iterations } = run({ muscle });
    expect(worstResidual(easy, B, x)).toBeLessThanOrEqual(1e-8);
    expect(iterations).toBeLessThanOrEqual(reference + 3);
  });

  it("makes j reductions and the muscle's in block step j of BMGS", () => {
    const after = (restart) =>
      run({ skeleton: "bmgs", muscle: "cholqr", restart, maxCycles: 1 }).reductions;
    for (const j of [2, 5]) expect(after(j) - after(j - 1)).toBe(j + 1);
  });
});

describe("FOM", () => {
  it.each([
    ["fom", [u]],
    ["block-fom", [u, v]],
  ])("%s leaves residuals that are orthogonal to the Krylov space", (method, columns) => {
    const B = sideBySide(...columns);
    const { x, cycles } = solve(convectionDiffusion(16, 2, 0.5, 1), B, {
      method,
      restart: 3,
      maxCycles: 1,
    });
    const shifted = (z) => multiply(A, z).map((entry, i) => entry + z[i]);
    const krylov = columns.flatMap((z) => [z, shifted(z), shifted(shifted(z))]);
    for (const [j, b] of columns.entries()) {
      const r = shifted(columnOf({ ...B, data: x }, j)).map((entry, i) => b[i] - entry);
      for (const z of krylov) {
        expect(Math.abs(r.reduce((sum, entry, i) => sum + entry * z[i], 0))).toBeLessThan(
          1e-13 * norm(r) * norm(z),
        );
      }
    }
    expect(cycles[0].estimate / cycles[0].relativeResidual).toBeCloseTo(1, 10);
  });

  it("has the residuals that those of GMRES imply", () => {
    const [f, g] = ["fom", "gmres"].map((method) => solve(A, u, { method, maxCycles: 1 }).history);
    const implied = g.map((norm, k) =>
      k === 0 ? 1 : norm / Math.sqrt(1 - (norm / g[k - 1]) ** 2),
    );
    expect(distance(f, implied)).toBeLessThan(1e-12);
  });

  it("restarts from its implicit residual", () => {
    const [implicit, explicit] = ["implicit", "explicit"].map((restartResidual) =>
      solve(A, u, { method: "fom", restart: 10, restartResidual }),
    );
    expect(implicit).toMatchObject({ converged: true, iterations: explicit.iterations });
  });
});
