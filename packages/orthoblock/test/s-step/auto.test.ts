import {
  convectionDiffusion,
  cyclicShift,
  diagonal,
  gaussianVector,
  helmholtz,
  multiply,
  ones,
  unitVector,
} from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { fromDense } from "@orthoblock/sparse";
import fc from "fast-check";
import { solve } from "orthoblock";
import { dataJson, dataPath, describeWithData, matrixOf } from "test-support";
import { describe, expect, it } from "vitest";
import { auto, autoFrom } from "../../src/solve/auto.js";
import { residualOf } from "../solve/support.js";

/** Most test systems are small, and would never leave `gmres`. */
const eager = autoFrom(0);

/** A shifted random matrix whose rows grow over some decades, and a right-hand side. */
function randomSystem({ rows, seed, shift, decades, scale }) {
  const draws = gaussianVector(rows * rows, seed);
  const offDiagonal = (i, j) =>
    Math.abs(i - j) % 7 === 1 ? (draws[i + j * rows] * 2) / Math.sqrt(1 + rows / 3.5) : 0;
  const entry = (i, j) =>
    scale * 10 ** ((decades * i) / rows) * (i === j ? shift : offDiagonal(i, j));
  return [fromDense(matrixOf(rows, rows, entry)), gaussianVector(rows, seed + 1)];
}

function expectLikeGmres(ours, standard) {
  expect(ours.converged, ours.method).toBe(true);
  expect(ours.iterations, ours.method).toBeLessThanOrEqual(1.15 * standard.iterations + 5);
}

describe("auto on a large sparse system", () => {
  const A = convectionDiffusion(28);
  const b = ones(A.rows);

  it.each([
    { preconditioner: "none" },
    { restart: 20, maxIterations: 3000, rtol: 1e-11 },
    { preconditioner: "jacobi" },
  ])("with %j goes on to one pass", (options) => {
    const ours = solve(A, b, options);
    const standard = solve(A, b, { ...options, method: "gmres" });
    expect(ours.method).toBe("s-step, then one-pass s-step");
    expectLikeGmres(ours, standard);
    expect(residualOf(A, b, ours.x)).toBeLessThanOrEqual(options.rtol ?? 1e-8);
    expect(ours.reductions).toBeLessThan(standard.reductions / 2);
  });

  it.each([0, 1, 7, 30, 31, 47])(
    "makes exactly %d iterations if that is the limit",
    (maxIterations) => {
      const seen = [];
      const result = solve(A, b, {
        method: "auto",
        maxIterations,
        onIteration: ({ iteration }) => seen.push(iteration),
      });
      expect(result).toMatchObject({ reason: "iteration-limit", iterations: maxIterations });
      expect(seen).toEqual(Array.from({ length: maxIterations }, (_, k) => k + 1));
    },
  );

  it("makes float32 cycles in blocks, and reaches float64's accuracy", () => {
    const ours = solve(A, b, { cyclePrecision: "float32", rtol: 1e-12 });
    expect(ours.method).toMatch(/^s-step/);
    expectLikeGmres(ours, solve(A, b, { method: "mixed", rtol: 1e-12 }));
    expect(residualOf(A, b, ours.x)).toBeLessThanOrEqual(1e-12);
  });

  it("stays with gmres for a small system, a function, or a chosen skeleton", () => {
    const small = convectionDiffusion(10);
    expect(solve(small, ones(small.rows), { method: "auto" }).method).toBe("gmres");
    expect(solve((x) => x, b).method).toBe("gmres");
    expect(solve(A, b, { skeleton: "bmgs", maxIterations: 1 }).method).toBe("gmres");
  });

  it("stores restart + 5 vectors at most, b and x included", () => {
    const counting = {
      id: "counting",
      *solve(space, system, options) {
        const outcome = yield* auto.solve(space, system, options);
        const columns = [...options.workspace.kept.values()];
        const vectors = columns.reduce((sum, { cols }) => sum + cols, 0);
        return { ...outcome, vectors };
      },
    };
    const { vectors } = solve(A, b, {
      method: counting,
      maxIterations: 70,
    });
    expect(vectors).toBeGreaterThan(30);
    expect(vectors).toBeLessThanOrEqual(35);
  });
});

describe("auto's stages", () => {
  it("leave float32 where it cannot resolve A", () => {
    const nearlySingular = (i, j) => Number(i >> 1 === j >> 1) + (i === j && i % 2 ? 1e-9 : 0);
    const [A, b] = [fromDense(matrixOf(40, 40, nearlySingular)), gaussianVector(40, 3)];
    const ours = solve(A, b, { method: eager, cyclePrecision: "float32", rtol: 1e-5 });
    expect(ours).toMatchObject({ converged: true, method: "s-step, then mixed, then gmres" });
  });

  it("solve a complex system", () => {
    const A = helmholtz(30, 2, 1, 0.1);
    const b = {
      rows: A.rows,
      cols: 1,
      field: "complex",
      data: gaussianVector(A.rows, 0, "complex"),
    };
    const ours = solve(A, b, { method: eager });
    expect(ours.method).toMatch(/one-pass/);
    expectLikeGmres(ours, solve(A, b, { method: "gmres" }));
  });

  it("leave one pass where it breaks down, and keep their progress", () => {
    const [A, b] = randomSystem({ rows: 87, seed: 22, shift: 2.5, decades: 2, scale: 1 });
    const ours = solve(A, b, { method: eager });
    expect(ours.method).toBe("s-step, then one-pass s-step, then s-step");
    const [first, broken] = ours.cycles;
    expect(broken.end).toBe("breakdown");
    expect(broken.relativeResidual).toBeLessThan(first.relativeResidual / 10);
    expectLikeGmres(ours, solve(A, b, { method: "gmres" }));
  });

  it("keep both passes in float32", () => {
    const A = convectionDiffusion(30, 2);
    const result = solve(A, ones(A.rows), { method: eager, precision: "float32", rtol: 1e-4 });
    expect(result.converged).toBe(true);
    expect(result.method).toMatch(/^s-step, then s-step/);
  });

  it("end with gmres where nothing helps", () => {
    const result = solve(cyclicShift(100), unitVector(100), { method: eager });
    expect(result).toMatchObject({ reason: "stagnation", relativeResidual: 1 });
    expect(result.method).toMatch(/then gmres$/);
  });

  it("end inside a block at a lucky breakdown", () => {
    const D = diagonal(Array.from({ length: 70 }, (_, i) => 1 + (i % 7)));
    expect(solve(D, ones(70), { method: eager })).toMatchObject({
      converged: true,
      iterations: 7,
      method: "s-step",
    });
  });

  it("converge where GMRES does on random systems, and never end worse than they began", () => {
    let late = 0;
    const systems = fc.record({
      rows: fc.integer({ min: 1, max: 150 }),
      seed: fc.nat(1e6),
      shift: fc.constantFrom(0, 1.5, 2, 2.5, 4),
      decades: fc.constantFrom(0, 1, 2, 4),
      scale: fc.constantFrom(1, 1e-40, 1e40),
      restart: fc.constantFrom(10, 13, 30),
    });
    const property = fc.property(systems, ({ restart, ...shape }) => {
      const [A, b] = randomSystem(shape);
      const ours = solve(A, b, { method: eager, restart, maxIterations: 400 });
      const residual = residualOf(A, b, ours.x);
      expect(residual).toBeLessThanOrEqual(ours.converged ? 1e-8 : 1);
      expect(ours.history).toHaveLength(ours.iterations + 1);
      const standard = solve(A, b, { method: "gmres", restart, maxIterations: 300 });
      if (standard.converged) expectLikeGmres(ours, standard);
      if (standard.converged && ours.method.includes("one-pass")) late++;
    });
    fc.assert(property, { seed: 6, numRuns: 60 });
    expect(late).toBeGreaterThan(5);
  });
});

/**
 * The median iterations of GMRES when one cycle ends early. A failing one-pass cycle also leaves GMRES's
 * path, at a place that rounding decides, and one path may be lucky: on young1c GMRES takes 999 iterations
 * undisturbed, and about 1150 so.
 */
function typicalGmres(A, b, preconditioner) {
  const options = { method: "gmres", preconditioner };
  const counts = [35, 45, 55].map((cut) => {
    const before = solve(A, b, { ...options, maxIterations: cut });
    const after = solve(A, b, { ...options, x0: { ...b, data: before.x }, maxIterations: 2000 });
    expect(after.converged).toBe(true);
    return before.iterations + after.iterations;
  });
  return counts.sort((p, q) => p - q)[1];
}

describeWithData("auto and s-step on the public matrices", () => {
  const square = dataJson("matrices", "index.json").filter(({ rows, cols }) => rows === cols);
  const ZERO_PIVOT = /west|impcol/;

  it.each(square.map(({ file }) => file))("converge where GMRES does on %s", async (file) => {
    const A = await readMatrix(dataPath("matrices", file));
    const parts = A.field === "complex" ? 2 : 1;
    const data = multiply(
      A,
      ones(parts * A.rows).map((_, k) => 1 - (k % parts)),
    );
    const b = { rows: A.rows, cols: 1, data, field: A.field };
    for (const preconditioner of ["none", ZERO_PIVOT.test(file) ? "matched-ilu0" : "ilu0"]) {
      const run = (method, maxIterations) => solve(A, b, { method, preconditioner, maxIterations });
      const standard = run("gmres", 1000);
      for (const method of ["auto", eager, "s-step"]) {
        const ours = run(method, standard.converged ? 2000 : 90);
        if (standard.converged) {
          const moved = ours.method.includes("one-pass") ? typicalGmres(A, b, preconditioner) : 0;
          expectLikeGmres(ours, { iterations: Math.max(standard.iterations, moved) });
        }
        expect(residualOf(A, data, ours.x)).toBeLessThanOrEqual(ours.converged ? 1e-8 : 1);
      }
    }
  });
});
