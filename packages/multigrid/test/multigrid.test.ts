import { float64, InputError } from "@orthoblock/core";
import { lu } from "@orthoblock/direct";
import * as gallery from "@orthoblock/gallery";
import { nativeAvailable } from "@orthoblock/native";
import { ssor } from "@orthoblock/preconditioners";
import { permuted } from "@orthoblock/sparse";
import { solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { runtime } from "../../kernels/src/runtime.js";
import { blockSizeOf } from "../src/detection.js";
import * as parts from "../src/index.js";

const { amg, amgWith } = parts;

function iterations(A, preconditioner = amg, options = {}, b = gallery.gaussianVector(A.rows)) {
  const result = solve(A, b, { method: "cg", preconditioner, maxIterations: 200, ...options });
  expect(result.reason).toBe("converged");
  return result.iterations;
}

function mapped(A, entry: (value: number, i: number, j: number) => number) {
  const data = A.data.slice();
  for (let i = 0; i < A.rows; i++)
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) data[k] = entry(data[k], i, A.indices[k]);
  return { ...A, data };
}

const poisson = gallery.laplacian(100);

describe("iterations do not grow with the size", () => {
  it.each([
    ["Poisson in 2-D", (n) => gallery.laplacian(n), [40, 320], 13, "cg"],
    ["Poisson in 3-D", (n) => gallery.laplacian(n, 3), [14, 44], 13, "cg"],
    ["jumps of 1e4", (n) => gallery.patchyDiffusion(n, 2, 4), [64, 256], 22, "cg"],
    ["anisotropy", (n) => gallery.anisotropicDiffusion(n, 1e-3), [12, 30], 13, "cg"],
    ["an unstructured mesh", (n) => gallery.unstructuredDiffusion(n), [16, 32], 20, "cg"],
    ["a recirculating wind", (n) => gallery.recirculatingConvection(n), [128, 384], 24, "gmres"],
  ])("for %s", (_, make, sizes, most, method) => {
    const [small, large] = sizes.map((size) => iterations(make(size), amg, { method }));
    expect(large).toBeLessThanOrEqual(Math.min(most, small + 5));
  });

  it("for a beam with its rigid-body modes, which translations alone do not replace", () => {
    const [small, large] = [3, 6].map((size) =>
      iterations(
        gallery.elasticBeam(size),
        amgWith({ nearNullSpace: gallery.rigidBodyModes(size) }),
      ),
    );
    expect(large).toBeLessThanOrEqual(Math.min(small + 5, 25));
    expect(iterations(gallery.elasticBeam(6))).toBeGreaterThan(2 * large);
  });
});

it.each([
  ["classical coarsening", { coarsening: parts.classicalCoarsening() }],
  ["another strength", { coarsening: parts.smoothedAggregation(parts.rowStrength(0.5)) }],
  ["Chebyshev", { smoother: parts.chebyshevSmoother(3) }],
  ["SSOR", { smoother: parts.smoothingBy(ssor) }],
  ["a V-cycle", { cycle: parts.vCycle }],
  ["a direct coarse solver", { coarseSolver: lu, coarsestRows: 1000 }],
  ["float64", { precision: float64 }],
])("takes %s", (_, options) => expect(iterations(poisson, amgWith(options))).toBeLessThan(15));

it("takes a coarsening of the user's own", () => {
  const pairs = ({ A: { rows } }) => {
    const indptr = Int32Array.from({ length: rows + 1 }, (_, i) => i);
    const [indices, data] = [
      indptr.slice(0, rows).map((i) => i >> 1),
      new Float64Array(rows).fill(1),
    ];
    return { P: { rows, cols: (rows + 1) >> 1, indptr, indices, data }, blockSize: 1 };
  };
  const count = iterations(poisson, amgWith({ coarsening: pairs }));
  expect([
    count > iterations(poisson),
    count < iterations(poisson, "jacobi", { maxIterations: 1000 }) / 2,
  ]).toEqual([true, true]);
});

it.each([1e-200, 1e-12, -1, 1e30])("is blind to a factor of %d in A or b", (factor) => {
  const b = gallery.gaussianVector(poisson.rows);
  const options = { method: "gmres" };
  const counts = [
    iterations(
      mapped(poisson, (value) => value * factor),
      amg,
      options,
    ),
    iterations(
      poisson,
      amg,
      options,
      b.map((value) => value * factor),
    ),
  ];
  for (const count of counts)
    expect(count).toBeLessThanOrEqual(iterations(poisson, amg, options) + 1);
});

it("copes with unknowns in different units, penalty rows and any numbering", () => {
  const units = gallery.uniformVector(poisson.rows).map((u) => 10 ** (4 * u));
  expect(iterations(mapped(poisson, (value, i, j) => value * units[i] * units[j]))).toBeLessThan(
    18,
  );
  expect(
    iterations(mapped(poisson, (value, i, j) => (i === j && i < 100 ? 1e20 : value))),
  ).toBeLessThan(15);
  const order = Int32Array.from(units.keys()).sort((i, j) => units[i] - units[j]);
  expect(iterations(permuted(poisson, order, order))).toBeLessThan(20);
});

const chain = gallery.laplacian(10_000, 1);
const isCut = (i, j) => Math.floor(i / 5) !== Math.floor(j / 5);
const forest = mapped(chain, (value, i, j) =>
  i === j ? (i % 5 === 0 || i % 5 === 4 ? 0.3 : 0.6) : isCut(i, j) ? 0 : 0.3 * value,
);

it.each([
  ["a graph", gallery.graphLaplacian(5000)],
  ["a forest of 2000 paths", forest],
  ["a graph of small diameter", gallery.scaleFreeLaplacian(5000)],
])("solves the singular Laplacian of %s", (_, A) => {
  const b = gallery.multiply(A, gallery.gaussianVector(A.rows));
  expect(iterations(A, amg, {}, b)).toBeLessThan(25);
});

it("serves a complex matrix, and a complex b for a real one", () => {
  const data = new Float64Array(2 * poisson.data.length);
  const shifted = mapped(poisson, (_, i, j) => (i === j ? 0.01 : 0));
  for (const [k, value] of poisson.data.entries()) data.set([value, shifted.data[k]], 2 * k);
  expect(
    iterations({ ...poisson, data, field: "complex" }, amg, { method: "gmres" }),
  ).toBeLessThanOrEqual(iterations(poisson, amg, { method: "gmres" }) + 4);
  const b = { rows: 10000, cols: 1, data: gallery.gaussianVector(20000), field: "complex" };
  expect(iterations(poisson, amg, {}, b)).toBeLessThan(15);
});

it.each(["js", "wasm", ...(nativeAvailable() ? ["native"] : [])])(
  "gives the same bits on any threads of %s, and keeps no memory",
  (backend) => {
    const A = backend === "js" ? gallery.laplacian(20) : gallery.patchyDiffusion(200);
    const before = runtime().arena.bytesInUse;
    const [alone, shared] = [1, 3].map((threads) =>
      solve(A, gallery.ones(A.rows), { method: "cg", preconditioner: "amg", backend, threads }),
    );
    expect([alone.converged, runtime().arena.bytesInUse]).toEqual([true, before]);
    expect(shared.x).toEqual(alone.x);
  },
);

it("finds the nodes of an elastic body, and none on scalar grids", () => {
  const grids = [
    gallery.laplacian(12),
    gallery.rotatedDiffusion(12),
    gallery.anisotropicDiffusion(12, 0.1),
  ];
  expect([gallery.elasticBeam(3), ...grids].map(blockSizeOf)).toEqual([3, 1, 1, 1]);
});

it.each([
  [() => iterations(gallery.stokes(8), amg, { method: "gmres" }), "whose diagonal is zero"],
  [() => iterations(poisson, amgWith({ blockSize: 7 })), "do not make nodes of 7"],
  [
    () => iterations(poisson, amgWith({ nearNullSpace: gallery.rigidBodyModes(2) })),
    "10000 entries",
  ],
  [() => iterations(poisson, "amg:cycle=f"), "cycle"],
  [() => amgWith({ coarsestRows: 1e6 }), "coarsestRows"],
  [() => parts.jacobiSmoother(0), "sweeps"],
  [() => parts.rowStrength(2), "threshold"],
])("refuses bad input: %#", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
