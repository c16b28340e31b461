import { Random } from "@orthoblock/core";
import {
  badlyScaledLaplacian,
  convectionDiffusion,
  cyclicShift,
  helmholtz,
  laplacian,
} from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { fromTriplets } from "@orthoblock/sparse";
import fc from "fast-check";
import { dataJson, dataPath, describeWithData } from "test-support";
import { describe, expect, it } from "vitest";
import { randomFor, rowSums, solved, times } from "./support.js";

const AUTO = { preconditioner: "auto" };

function fromEntries(n, entries) {
  const [row, col, data] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return fromTriplets({ rows: n, cols: n, row, col, data });
}

/** [K Bᵀ; B 0], with a Laplacian K and a constraint on each pair of unknowns. */
function saddlePoint(size) {
  const { rows, indptr, indices, data } = laplacian(size);
  const entries = Array.from(data, (a, k) => [indptr.findIndex((at) => at > k) - 1, indices[k], a]);
  for (let j = 0; j < rows; j++) {
    entries.push([rows + (j >> 1), j, (-1) ** j], [j, rows + (j >> 1), (-1) ** j]);
  }
  return fromEntries(1.5 * rows, entries);
}

describeWithData("auto on the public matrices", () => {
  const squares = dataJson("matrices", "index.json").filter(({ rows, cols }) => rows === cols);

  it("has 18 to solve", () => expect(squares).toHaveLength(18));

  it.each(squares.map(({ file }) => file))("solves %s in one cycle", async (file) => {
    const A = await readMatrix(dataPath("matrices", file));
    for (const b of [rowSums(A), randomFor(A)]) {
      const { converged, residual, iterations } = solved(A, b, AUTO);
      expect(converged).toBe(true);
      expect(residual).toBeLessThanOrEqual(1e-8);
      expect(iterations).toBeLessThanOrEqual(30);
    }
  });
});

describe("auto", () => {
  it.each([
    ["an indefinite Laplacian", laplacian(30, 2, -1.3)],
    ["Helmholtz with little damping", helmholtz(30, 2, 1, 1e-3)],
    ["strong convection", convectionDiffusion(30, 2, 20)],
    ["rows over 16 decades", badlyScaledLaplacian(20, 8)],
    ["a saddle point", saddlePoint(16)],
    ["a cyclic shift", cyclicShift(200)],
  ])("solves %s, which plain GMRES does not", (_, A) => {
    const b = times(A, randomFor(A));
    expect(solved(A, b, { method: "gmres", maxIterations: 30 }).converged).toBe(false);
    expect(solved(A, b, { ...AUTO, maxIterations: 30 }).residual).toBeLessThanOrEqual(1e-8);
  });

  it.each([
    ["two", convectionDiffusion(80, 2, 50)],
    ["three", convectionDiffusion(14, 3, 10)],
  ])("keeps the diagonal under strong convection in %s dimensions", (_, A) => {
    const { residual, preconditioner } = solved(A, randomFor(A), { ...AUTO, maxIterations: 30 });
    expect(residual).toBeLessThanOrEqual(1e-8);
    expect(preconditioner).toMatch(/^equilibrated-rcm-ilut/);
  });

  it("spares a large dominant matrix the dearer factors", () => {
    const A = convectionDiffusion(26);
    expect(solved(A, rowSums(A), AUTO)).toMatchObject({ converged: true, preconditioner: "ilu0" });
  });

  it("takes singular matrices, and solves those that have a hidden strong diagonal", () => {
    const holds = (n, seed, decades, isRegular) => {
      const random = new Random(seed);
      let draws = 0;
      const draw = () => random.uniform(draws++);
      const entries = Array.from({ length: n }, (_, i) => {
        const scale = 10 ** (decades * (draw() - 0.5));
        const others = [0, 1].map(() => [i, Math.floor(n * draw()), scale * (draw() - 0.5)]);
        return isRegular ? [[i, (i + seed) % n, 2 * scale], ...others] : others.slice(0, i % 3);
      });
      const A = fromEntries(n, entries.flat());
      const b = isRegular ? times(A, randomFor(A)) : randomFor(A);
      const { converged, residual } = solved(A, b, { ...AUTO, maxIterations: 60 });
      expect(converged).toBe(isRegular);
      expect(residual).toBeLessThanOrEqual(isRegular ? 1e-8 : 1);
    };
    const cases = [
      fc.integer({ min: 1, max: 40 }),
      fc.nat(),
      fc.constantFrom(0, 6, 60),
      fc.boolean(),
    ];
    fc.assert(fc.property(...cases, holds), {
      seed: 1,
      numRuns: 80,
      examples: [[15, 1601787888, 60, true]],
    });
  });
});
