import { loadBlock, plainSpace, powersByProducts } from "@orthoblock/core";
import {
  convectionDiffusion,
  diagonal,
  gaussian,
  gaussianVector,
  helmholtz,
  laplacian,
  multiply,
  ones,
  outliers,
} from "@orthoblock/gallery";
import { perArithmetic, perform, sStep } from "@orthoblock/krylov";
import { solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { residualOf, solverIds, takes } from "../solve/support.js";
import { cycleOf, usualRhs } from "./support.js";

const A = convectionDiffusion(14, 2, 0.4);
const b = usualRhs(A);
const wave = helmholtz(8);
const waveRhs = {
  rows: wave.rows,
  cols: 1,
  field: "complex",
  data: gaussianVector(wave.rows, 0, "complex"),
};

describe.each(solverIds.filter((id) => takes(id, "step") || /rgs|rhqr/.test(id)))(
  "%s",
  (method) => {
    it.each([
      ["as it is", A, b, {}],
      ["with complex eigenvalues", convectionDiffusion(14, 2, 2), b, {}],
      ["with a complex matrix", wave, waveRhs, {}],
      ["with cycles in float32", A, b, { cyclePrecision: "float32" }],
      ["with ILU(0) on the right", A, b, { preconditioner: "ilu0" }],
      ["with ILU(0) on the left", A, b, { preconditioner: "ilu0", side: "left" }],
    ])("solves a system %s in about the iterations of GMRES", (_, matrix, rhs, options) => {
      const run = (id) => solve(matrix, rhs, { ...options, method: id, rtol: 1e-10 });
      const { x, iterations } = run(method);
      expect(residualOf(matrix, rhs.data ?? rhs, x)).toBeLessThanOrEqual(1e-10);
      const minimizes = !/fom|rbgs|rtbgs|rgs|rhqr/.test(method);
      expect(iterations / run("gmres").iterations).toBeLessThan(minimizes ? 1.15 : 1.5);
    });
  },
);

describe.each(["block-rgs-gmres", "block-rgs-fom", "block-rhqr-gmres", "block-rhqr-fom"])(
  "%s",
  (method) => {
    it("solves several right-hand sides, a repeated one among them", () => {
      const B = gaussian(A.rows, 3);
      B.data.copyWithin(2 * A.rows, 0, A.rows);
      const { x } = solve(A, B, { method });
      for (let j = 0; j < 3; j++) {
        const column = (data) => data.subarray(j * A.rows, (j + 1) * A.rows);
        expect(residualOf(A, column(B.data), column(x))).toBeLessThanOrEqual(1e-8);
      }
    });
  },
);

describe("the reductions of a cycle of 60 with a step of 5", () => {
  const grid = laplacian(30);
  /** Those of the second cycle, its true residual included. */
  const reductions = (options) => {
    const run = (maxCycles) =>
      cycleOf(grid, ones(grid.rows), 60, { ...options, maxCycles }).reductions;
    return run(2) - run(1);
  };

  it("are at most 16 on two stages, with the set-up, against 120 or more for CGS2", () => {
    const options = { method: "s-step", skeleton: "two-stage" };
    expect(cycleOf(grid, ones(grid.rows), 60, options).reductions).toBeLessThanOrEqual(16);
    expect(reductions({ method: "gmres", skeleton: "cgs2" })).toBeGreaterThanOrEqual(120);
  });

  it.each([
    [{ method: "s-step" }, 2],
    [{ method: "s-step", skeleton: "bcgs-pip" }, 1],
    [{ method: "s-step", skeleton: "bcgs-pip2" }, 2],
    [{ method: "s-step", skeleton: "bcgs2", muscle: "cholqr2" }, 5],
    [{ method: "ca-gmres" }, 2],
    [{ method: "bcgsi2-gmres", step: 5 }, 4],
    [{ method: "rbgs-gmres" }, 1],
    [{ method: "rbgs-gmres", skeleton: "rbgs-implicit" }, 2],
    [{ method: "rbgs-gmres", skeleton: "rbgs-explicit" }, 3],
    [{ method: "rbgs-gmres", hessenberg: "explicit" }, 2],
    [{ method: "rtbgs-gmres" }, 1],
  ])("for %j are %d a block, and at most 3 more", (options, perBlock) => {
    const more = reductions(options) - 12 * perBlock;
    expect(more).toBeGreaterThanOrEqual(1);
    expect(more).toBeLessThanOrEqual(3);
  });
});

describe("s-step", () => {
  it.each([2, 3, 5, 6, 7, 10, 11])(
    "ends inside a block where A has %d distinct eigenvalues",
    (count) => {
      const D = diagonal(Array.from({ length: 70 }, (_, i) => 1 + (i % count)));
      for (const skeleton of [undefined, "bcgs-pip2", "two-stage", "bcgs-iro"]) {
        for (const basis of ["monomial", "scaled-newton"]) {
          const result = solve(D, ones(70), { method: "s-step", skeleton, basis });
          expect(result, `${skeleton}, ${basis}`).toMatchObject({
            converged: true,
            iterations: count,
          });
        }
      }
    },
  );

  it("shortens its step on outlying eigenvalues, and needs about the iterations of GMRES", () => {
    const B = outliers(500);
    const run = (options) => solve(B, ones(500), options);
    const { iterations, cycles } = run({ method: "s-step", basis: "monomial", step: 15 });
    expect(Math.max(...cycles.flatMap(({ steps }) => steps))).toBeLessThan(15);
    expect(iterations).toBeLessThan(1.15 * run({ method: "gmres" }).iterations);
  });

  it("takes the same steps whatever the size of A", () => {
    const steps = (factor) =>
      cycleOf({ ...A, data: A.data.map((a) => a * factor) }, b, 30, {
        method: "s-step",
        basis: "monomial",
        step: 30,
      }).cycles[0].steps;
    for (const factor of [2 ** -300, 2 ** 300]) expect(steps(factor)).toEqual(steps(1));
  });

  it.each(["plain", "natural", "rcm", "k-way"])("has the same history with powers %s", (powers) => {
    for (const [matrix, rhs] of [
      [A, b],
      [wave, waveRhs],
    ]) {
      const run = (options) =>
        cycleOf(matrix, rhs, 20, { method: "s-step", ...options }).relativeResidual;
      expect(run({ powers }) / run({})).toBeCloseTo(1, 8);
    }
  });

  it("gives its blocks, and the preconditioner itself, to an operator's own kernel", () => {
    const space = plainSpace(A.rows);
    const product = space.sparseProduct(A);
    const identity = { apply: (X, Y) => space.copy(Y, X) };
    const widths = [];
    const powers = (V, terms, scale) => {
      widths.push(terms.length);
      powersByProducts(space, product, V, terms, scale);
    };
    const own = {
      apply: (X, Y) => product.apply(X, Y),
      powers,
      preconditionedPowers: ({ right }) => (right === identity ? powers : undefined),
    };
    for (const right of [undefined, perArithmetic(space, () => identity)]) {
      const [x, rhs] = [space.allocate(1), loadBlock(space, { rows: A.rows, cols: 1, data: b })];
      perform(
        sStep.solve(
          space,
          { A: perArithmetic(space, () => own), right, x, b: rhs },
          { maxIterations: 17 },
        ),
      );
      // A single product comes first, and fixes the scale.
      expect(widths.splice(0)).toEqual([4, 5, 5, 2]);
    }
  });

  it.each([
    [{ basis: "legendre" }, /unknown basis "legendre"/],
    [{ step: 0 }, /step/],
    [{ parts: 3 }, /need powers/],
    [{ powers: "rcm", preconditioner: "ilu0" }, /not diagonal/],
    [{ powers: "rcm", preconditioner: "jacobi", side: "left" }, /only on the right/],
    [{ hessenberg: "explicit" }, /needs a randomized skeleton/],
    [{ sketch: "gaussian" }, /need a randomized/],
    [{ skeleton: "bcgs-pip-ro" }, /needs all columns at once/],
    [{ skeleton: "rbgs", sketchSize: 10 }, /sketch/],
    [{ conditionLimit: 0.5 }, /conditionLimit must be at least 1/],
  ])("refuses %j", (options, message) => {
    expect(() => solve(A, b, { method: "s-step", ...options })).toThrow(message);
  });

  it("refuses ghost rows of a function", () => {
    expect(() => solve((x) => multiply(A, x), b, { method: "s-step", powers: "k-way" })).toThrow(
      /needs a sparse A/,
    );
  });
});
