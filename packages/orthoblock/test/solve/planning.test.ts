import * as gallery from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import fc from "fast-check";
import { createSolver, fromTriplets, solve } from "orthoblock";
import { dataPath, describeWithData } from "test-support";
import { describe, expect, it } from "vitest";
import { runtime } from "../../../kernels/src/runtime.js";

const { gaussianVector, laplacian, multiply } = gallery;
const norm = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
const residual = (A, b, x) => norm(multiply(A, x).map((value, i) => b[i] - value)) / norm(b);
const courseOf = ({ attempts }) => attempts.map((each) => `${each.method} ${each.preconditioner}`);

/** `each` random entries a row, of norm near 1 together, and a constant diagonal. */
function random(n, each, diagonal, seed = 0) {
  const [places, values] = [gallery.uniformVector(n * each, seed), gaussianVector(n * each, seed)];
  const rows = Array.from({ length: n }, (_, i) => i);
  return fromTriplets({
    ...{ rows: n, cols: n, row: [...rows, ...places.map((_, k) => k % n)] },
    col: [...rows, ...places.map((u) => Math.floor(Math.abs(u) * n) % n)],
    data: [...rows.map(() => diagonal), ...values.map((value) => value / Math.sqrt(each))],
  });
}

describe("the plain call", () => {
  it.each([
    ["Poisson", () => laplacian(120), ["cg amg"]],
    ["an unstructured mesh", () => gallery.unstructuredDiffusion(20), ["cg amg"]],
    ["convection", () => gallery.recirculatingConvection(100), ["gmres amg"]],
    ["a short time step", () => laplacian(120, 2, 2), ["cg jacobi"]],
    ["a random graph", () => random(5000, 8, 2), ["gmres jacobi"]],
    ["a hard random graph", () => random(400, 8, 0.1), ["gmres jacobi", "direct lu"]],
    ["a beam", () => gallery.elasticBeam(5), ["direct lu"]],
    ["Helmholtz", () => gallery.undampedHelmholtz(80), ["direct lu"]],
    ["Stokes", () => gallery.stokes(40), ["direct lu"]],
    ["a small mesh", () => laplacian(30), ["direct lu"]],
    ["a tiny matrix", () => gallery.gaussian(8, 8), ["gmres none"]],
    ["a hard dense matrix", () => gallery.gaussian(200, 200), ["gmres none", "direct lu"]],
  ])("solves %s by the plan that suits it", (_, make, course) => {
    const A = make();
    const b = gaussianVector(A.rows);
    const result = solve(A, b);
    expect([result.converged, courseOf(result)]).toEqual([true, course]);
    expect(residual(A, b, result.x)).toBeLessThanOrEqual(1.01e-8);
    expect(result.iterations).toBeLessThan(40);
    expect(result.attempts.reduce((sum, each) => sum + each.iterations, 0)).toBe(result.iterations);
  });

  it("solves random systems in every precision and back end", () =>
    fc.assert(
      fc.property(
        fc.record({
          n: fc.constantFrom(1, 29, 31, 150),
          each: fc.constantFrom(1, 4),
          diagonal: fc.constantFrom(-3, 0.3, 1, 1e6),
          precision: fc.constantFrom("float64", "float32"),
          backend: fc.constantFrom("auto", "wasm", "js"),
          seed: fc.nat(1000),
        }),
        ({ n, each, diagonal, seed, ...options }) => {
          const A = random(n, each, diagonal, seed);
          const b = multiply(A, gaussianVector(n, seed));
          const { x, converged } = solve(A, b, options);
          expect(converged).toBe(true);
          expect(residual(A, b, x)).toBeLessThan(options.precision === "float32" ? 2e-4 : 2e-8);
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  it("sees a few rows that break the symmetry", () => {
    const A = laplacian(120);
    for (let k = A.indptr[0]; k < A.indptr[3]; k++) if (A.data[k] < 0) A.data[k] = 0;
    expect(courseOf(solve(A, gaussianVector(A.rows)))).toEqual(["gmres amg"]);
  });

  it("leaves CG where a symmetric A proves indefinite, and gives back each plan's memory", () => {
    const A = laplacian(70);
    for (let k = 0; k < A.indptr[1400]; k++) if (A.data[k] > 0) A.data[k] = 3;
    const before = runtime().arena.bytesInUse;
    const result = solve(A, gaussianVector(A.rows), { backend: "wasm" });
    expect([result.reason, courseOf(result)]).toEqual(["converged", ["cg amg", "direct lu"]]);
    expect(runtime().arena.bytesInUse).toBe(before);
  });

  it.each([500, 8000])(
    "solves a singular Laplacian of %d nodes with an x of ordinary size",
    (n) => {
      const [A, exact] = [gallery.graphLaplacian(n), gaussianVector(n)];
      const { x, converged } = solve(A, multiply(A, exact));
      expect([converged, norm(x) < 10 * norm(exact)]).toEqual([true, true]);
    },
  );

  it("leaves the least residual of a system that has no solution, and says why", () => {
    const b = gaussianVector(500);
    const { converged, relativeResidual, message } = solve(gallery.graphLaplacian(500), b);
    const least = Math.abs(b.reduce((sum, value) => sum + value, 0)) / Math.sqrt(500) / norm(b);
    expect([converged, relativeResidual < 2 * least]).toEqual([false, true]);
    expect(message).toContain("singular");
  });

  it("keeps to the caller's limit and callback across plans", () => {
    const [A, b] = [gallery.gaussian(200, 200), gaussianVector(200)];
    expect(solve(A, b, { maxIterations: 5 })).toMatchObject({
      reason: "iteration-limit",
      iterations: 5,
    });
    const seen = [];
    const { iterations } = solve(A, b, { onIteration: (state) => seen.push(state.iteration) });
    expect(seen).toEqual(Array.from({ length: iterations }, (_, k) => k + 1));
    const stopped = solve(A, b, { onIteration: ({ stop }) => stop() });
    expect([stopped.reason, courseOf(stopped)]).toEqual(["stopped", ["gmres none"]]);
  });
});

it.each([{ method: "auto" }, { restart: 30 }, { preconditioner: "none" }, { muscle: "cgs" }])(
  "a caller who names %j gets no plan",
  (options) => {
    const result = solve(laplacian(30), gaussianVector(900), options);
    expect([result.attempts, result.preconditioner, result.method]).toEqual([
      undefined,
      undefined,
      "gmres",
    ]);
  },
);

it("a solver stays with the plan that it has reached, and follows an update", () => {
  const [A, b] = [gallery.gaussian(200, 200), gaussianVector(200)];
  const solver = createSolver(A);
  solver.solve(b);
  expect(solver.solve(b).attempts).toMatchObject([{ method: "direct", seconds: { setUp: 0 } }]);
  const next = gallery.gaussian(200, 200, 1);
  solver.update(next);
  const result = solver.solve(b);
  expect([result.iterations, residual(next, b, result.x) < 1e-8]).toEqual([1, true]);
  solver.update(A, { keepPreconditioner: true });
  const afterStaleFactors = solver.solve(b);
  expect([afterStaleFactors.converged, afterStaleFactors.iterations < 100]).toEqual([true, true]);
  solver.release();
});

it("a refused update leaves a solver the plans that it had", () => {
  const [A, b] = [random(400, 8, 0.1), gaussianVector(400)];
  const solver = createSolver(A);
  expect(() => solver.update({ ...A, data: A.data.with(5, Number.NaN) })).toThrow(/NaN/);
  const result = solver.solve(b);
  expect([courseOf(result), result.converged]).toEqual([["gmres jacobi", "direct lu"], true]);
  solver.release();
});

describeWithData("the plain call on matrices from public collections", () => {
  const names =
    "1138_bus add32 e05r0500 fs_183_6 fs_760_1 impcol_e jpwh_991 orsirr_1 orsreg_1 pde2961 sherman2 sherman4 sherman5 steam1 utm300 west0132 west0479";
  it.each(names.split(" "))("solves %s", async (name) => {
    const A = await readMatrix(dataPath("matrices", `${name}.mtx.gz`));
    const b = multiply(A, gaussianVector(A.rows));
    const { x, converged } = solve(A, b);
    expect([converged, residual(A, b, x) < 1.01e-8]).toEqual([true, true]);
  });
});
