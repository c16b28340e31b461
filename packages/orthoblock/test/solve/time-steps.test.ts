import { Random } from "@orthoblock/core";
import * as gallery from "@orthoblock/gallery";
import { wasmMachine } from "@orthoblock/kernels/internal";
import { ilu0 } from "@orthoblock/preconditioners";
import { toDense, transposed } from "@orthoblock/sparse";
import {
  createSolver,
  fromTriplets,
  multiply,
  solve,
  tripletPattern,
  ZeroPivotError,
} from "orthoblock";
import { afterEach, describe, expect, it, vi } from "vitest";
import { expectClose, residualOf } from "./support.js";

const at = (step) => gallery.convectionDiffusion(16, 2, 0.1 + step / 100, step / 1000);
const b = gallery.gaussianVector(256);

function using(solver, work) {
  try {
    work(solver);
  } finally {
    solver.release();
  }
}

afterEach(() => vi.restoreAllMocks());

describe("update", () => {
  it.each([
    { method: "gmres", preconditioner: "ilu0" },
    { method: "mixed", preconditioner: "ilut", side: "split" },
    { method: "bicgstab", preconditioner: "ras", preconditionerPrecision: "float32" },
    { method: "s-step" },
    { method: "direct" },
    { method: "gmres", preconditioner: "rcm-lu" },
    { method: "gmres", preconditioner: "auto", backend: "js" },
  ])("gives what a new solver gives, with %o", (options) => {
    const A = at(0);
    using(createSolver(A, options), (solver) => {
      solver.solve(b);
      A.data.set(at(30).data);
      solver.update(A);
      expect(solver.solve(b).x).toEqual(solve(at(30), b, options).x);
      const other = gallery.rotatedDiffusion(16, 2);
      solver.update(other);
      expect(solver.solve(b).x).toEqual(solve(other, b, options).x);
    });
  });

  it("keeps, refreshes or rebuilds the preconditioner", () => {
    const calls = [];
    const build = (space, A) => {
      calls.push("build");
      return { ...ilu0.build(space, A), refresh: () => calls.push("refresh") };
    };
    using(createSolver(at(0), { preconditioner: { id: "own", build } }), (solver) => {
      solver.update(at(1), { keepPreconditioner: true });
      expect(residualOf(at(1), b, solver.solve(b).x)).toBeLessThan(1e-8);
      solver.update(at(2));
      solver.update(gallery.rotatedDiffusion(16));
      solver.update(gallery.rotatedDiffusion(16, 3));
    });
    expect(calls).toEqual(["build", "refresh", "build", "refresh"]);
  });

  it.each([
    { method: "gcro-dr", preconditioner: "ilu0" },
    { method: "mixed", preconditioner: "ras" },
    { method: "s-step", powers: "rcm" },
    { preconditioner: "auto" },
    { method: "direct" },
  ])("holds no more memory after many steps, with %o", (options) => {
    const [blocks, matrices, ...frees] = ["allocate", "load", "free", "release"].map(
      (name) => vi.spyOn(wasmMachine, name).mock,
    );
    const held = () => {
      const freed = new Set(frees.flatMap(({ calls }) => calls.flat()));
      const regions = [...blocks.results, ...matrices.results].map(
        ({ value }) => value.region ?? value,
      );
      return regions.filter((region) => !freed.has(region)).length;
    };
    using(createSolver(at(0), { ...options, backend: "wasm" }), (solver) => {
      const counts = Array.from({ length: 9 }, (_, step) => {
        solver.update(at(step), { keepPreconditioner: step % 2 === 1 });
        expect(solver.solve(b).converged).toBe(true);
        return held();
      });
      expect(counts[2]).toBeGreaterThan(0);
      expect(counts[8]).toBe(counts[2]);
    });
    expect(held()).toBe(0);
  });

  it("leaves the solver as it was after an error", () => {
    const solver = createSolver(at(0), { preconditioner: "ilu0" });
    const { x } = solver.solve(b);
    const filled = (value) => ({ ...at(0), data: at(0).data.fill(value) });
    expect(() => solver.update(filled(0))).toThrow(ZeroPivotError);
    expect(() => solver.update(filled(NaN))).toThrow(/NaN/);
    expect(() => solver.update(gallery.laplacian(3))).toThrow(
      "has 256 rows, but the new matrix has 9",
    );
    expect(() => solver.update(at(1), { keepPrecondtioner: true })).toThrow(/keepPreconditioner/);
    expect(solver.solve(b).x).toEqual(x);
    solver.release();
    expect(() => solver.update(at(1))).toThrow("released");
  });

  it("goes from a real matrix to a complex one", () => {
    const H = gallery.helmholtz(16);
    using(createSolver(at(0), { preconditioner: "ilu0" }), (solver) => {
      solver.update(H);
      expect(solver.solve(b).x).toEqual(solve(H, b, { preconditioner: "ilu0" }).x);
    });
  });
});

describe("preconditionerMatrix", () => {
  const productAt = (step) => (x) => gallery.multiply(at(step), x);
  const options = { method: "gmres", preconditioner: "ilu0", preconditionerMatrix: at(0) };

  it("preconditions a function, until an update replaces it", () => {
    const { iterations } = solve(at(0), b, { method: "gmres", preconditioner: "ilu0" });
    expect(solve(productAt(0), b, options)).toMatchObject({ iterations, preconditioner: "ilu0" });
    using(createSolver(productAt(0), options), (solver) => {
      solver.update(productAt(60));
      const stale = solver.solve(b);
      expect(residualOf(at(60), b, stale.x)).toBeLessThan(1e-8);
      solver.update(productAt(60), { preconditionerMatrix: at(60) });
      expect(solver.solve(b).iterations).toBeLessThan(stale.iterations);
    });
  });

  it("is checked", () => {
    expect(() => solve(gallery.laplacian(3), b, options)).toThrow("must be 9×9, but it is 256×256");
    expect(() => solve(productAt(0), [1, 2], options)).toThrow("preconditionerMatrix has 256 rows");
    expect(() => solve(at(0), b, { ...options, preconditioner: "none" })).toThrow(
      /needs a preconditioner/,
    );
  });
});

describe("gcro-dr", () => {
  it("follows deflated in its first solve", () => {
    const A = gallery.sparseBidiagonal(1000);
    const [ours, theirs] = ["gcro-dr", "deflated"].map((method) =>
      solve(A, gallery.ones(1000), { method, restart: 25, keptVectors: 6 }),
    );
    expect(ours.converged).toBe(true);
    expect(Math.abs(ours.iterations - theirs.iterations)).toBeLessThan(0.03 * theirs.iterations);
  });

  it.each([
    ["real", {}],
    ["real", { preconditioner: "jacobi", side: "left", skeleton: "MGS" }],
    ["real", { cyclePrecision: "float32", rtol: 1e-5 }],
    ["complex", {}],
  ])("saves products on later %s systems, with %o", (field, options) => {
    const matrixAt = (step) =>
      field === "real"
        ? gallery.convectionDiffusion(30, 2, 0.01, step * 1e-4)
        : gallery.helmholtz(30, 2, 0.2, 0.01 + step * 1e-4);
    using(createSolver(matrixAt(0), { method: "gcro-dr", ...options }), (solver) => {
      const counts = [0, 1, 2, 3].map((step) => {
        solver.update(matrixAt(step));
        const result = solver.solve(gallery.gaussianVector(900, step));
        expect(result.converged).toBe(true);
        return result.iterations;
      });
      expect(counts[3] + 11).toBeLessThan(0.85 * counts[0]);
    });
  });

  it("survives a matrix that has nothing in common with the last", () => {
    using(createSolver(at(0), { method: "gcro-dr" }), (solver) => {
      for (const A of [
        at(0),
        gallery.diagonal(gallery.ones(256, 1e100)),
        gallery.simoncini(256),
        at(9),
      ]) {
        solver.update(A);
        const rhs = gallery.multiply(A, b);
        expect(residualOf(A, rhs, solver.solve(rhs).x)).toBeLessThan(1e-8);
      }
    });
  });
});

describe("triplets", () => {
  it.each([
    [40, 30, 300],
    [3, 500, 2000],
    [2, 9, 900],
  ])("add up in their order, in a %i×%i matrix", (rows, cols, count) => {
    const random = new Random(count, 0);
    const draws = (size, from) =>
      Array.from({ length: count }, (_, k) => Math.floor(size * random.uniform(from + k)));
    const places = { rows, cols, row: draws(rows, 0), col: draws(cols, count) };
    const pattern = tripletPattern(places);
    for (const [field, parts] of [
      ["real", 1],
      ["complex", 2],
    ]) {
      const data = gallery.gaussianVector(count, parts, field);
      const expected = new Float64Array(rows * cols * parts);
      for (const [k, value] of data.entries()) {
        const entry = Math.floor(k / parts);
        expected[parts * (places.row[entry] + rows * places.col[entry]) + (k % parts)] += value;
      }
      const A = fromTriplets({ ...places, data, field });
      expect(toDense(A).data).toEqual(expected);
      expect(transposed(transposed(A)).indices).toEqual(A.indices);
      expect(A.indices).toHaveLength(expected.filter(Boolean).length / parts);
      expect(pattern.fill(data, field)).toEqual(A);
    }
    expect(() => pattern.fill([1])).toThrow("1 values");
  });
});

describe("multiply", () => {
  const A = [
    [1, 2, 0],
    [0, 3, 4],
  ];
  const sparse = fromTriplets({
    rows: 2,
    cols: 3,
    row: [0, 0, 1, 1],
    col: [0, 1, 1, 2],
    data: [1, 2, 3, 4],
  });

  it.each(["js", "wasm", undefined])("takes any shape and both storages, on %s", (backend) => {
    for (const matrix of [A, sparse]) {
      expect(multiply(matrix, [1, 1, 2], { backend })).toEqual(Float64Array.of(3, 11));
      expect(
        multiply(
          matrix,
          [
            [1, 0],
            [1, 2],
          ],
          { backend, adjoint: true, precision: "float32" },
        ),
      ).toEqual({
        rows: 3,
        cols: 2,
        data: Float32Array.of(1, 5, 4, 0, 6, 8),
      });
    }
  });

  it("conjugates in the adjoint", () => {
    const H = gallery.helmholtz(5);
    const x = {
      rows: 25,
      cols: 1,
      data: gallery.gaussianVector(25, 0, "complex"),
      field: "complex",
    };
    const expected = gallery.multiply(gallery.helmholtz(5, 2, 1, -0.5), x.data);
    for (const matrix of [H, toDense(H)])
      expectClose(multiply(matrix, x, { adjoint: true }).data, expected);
  });

  it("names a size that does not fit", () => {
    expect(() => multiply(A, [1, 2])).toThrow("X has 2 rows, but A has 3 columns");
    expect(() => multiply(A, [1, 2, 3], { adjoint: true })).toThrow(
      "X has 3 rows, but A has 2 rows",
    );
  });
});
