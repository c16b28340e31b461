import * as gallery from "@orthoblock/gallery";
import { checkCsr, hasRisingRows, toDense, transposed } from "@orthoblock/sparse";
import { describe, expect, it } from "vitest";

const { generate, multiply, ones } = gallery;
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

describe("the matrices of applications", () => {
  it.each([
    "patchy-diffusion:size=9,patches=4",
    "patchy-diffusion:size=5,dimensions=3,patches=2",
    "rotated-diffusion:size=7",
    "unstructured-diffusion:size=4,anisotropy=30",
    "elastic-beam:size=2,aspect=2",
    "elastic-beam:size=1,aspect=1",
    "undamped-helmholtz:size=6",
    "stokes:size=2",
    "stokes:size=5,pinned=0",
    "graph-laplacian:size=90",
    "scale-free-laplacian:size=90,degree=3",
  ])("%s is valid, sorted and symmetric to the bit", (name) => {
    const A = generate(name, 3);
    checkCsr(A);
    expect(hasRisingRows(A)).toBe(true);
    expect(A.indices).toHaveLength(A.indptr[A.rows]);
    const mirror = toDense(transposed(A)).data;
    expect(largest(toDense(A).data.map((value, k) => value - mirror[k]))).toBe(0);
  });

  it("patches without contrast give the Laplacian, and with it both coefficients", () => {
    expect(gallery.patchyDiffusion(6, 2, 3, 1)).toEqual(gallery.laplacian(6));
    expect([...gallery.patchyDiffusion(12, 2, 4, 1024).data]).toEqual(
      expect.arrayContaining([-1, -1024]),
    );
  });

  it("rotated diffusion is exact on a quadratic", () => {
    const [c, s] = [Math.cos(0.5), Math.sin(0.5)];
    const across = ones(25).map((_, k) => (c * Math.floor(k / 5) - s * (k % 5)) ** 2);
    expect(multiply(gallery.rotatedDiffusion(5, 100, 0.5), across)[12]).toBeCloseTo(-2 / 100, 12);
  });

  it("upwinding gives an M-matrix that conserves constants inside", () => {
    const A = gallery.recirculatingConvection(8, 500);
    expect(A.data.filter((value) => value > 0)).toHaveLength(64);
    const sums = multiply(A, ones(64));
    expect(Math.min(...sums)).toBeGreaterThan(-1e-12);
    expect(sums[27]).toBeCloseTo(0, 10);
  });

  it("rigid motions strain the beam only at its clamp", () => {
    const A = gallery.elasticBeam(3, 2);
    const { data } = gallery.rigidBodyModes(3, 2);
    for (let mode = 0; mode < 6; mode++) {
      const forces = multiply(A, data.subarray(mode * A.rows, (mode + 1) * A.rows));
      expect(largest(forces.subarray(0, 48))).toBeGreaterThan(0.1);
      expect(largest(forces.subarray(48))).toBeLessThan(1e-14);
    }
  });

  it("constants are null vectors of the graphs, and of the unpinned pressure", () => {
    for (const A of [gallery.graphLaplacian(200), gallery.scaleFreeLaplacian(200)]) {
      expect(largest(multiply(A, ones(200)))).toBe(0);
    }
    expect(largest(multiply(gallery.stokes(4, 0), ones(40).fill(0, 0, 24)))).toBe(0);
  });
});

it("multiplies by a sparse matrix that is not square", () => {
  const [indptr, indices] = [Int32Array.of(0, 2, 3), Int32Array.of(0, 2, 1)];
  const A = { rows: 2, cols: 3, indptr, indices, data: Float64Array.of(1, 2, 3) };
  expect([...multiply(A, [1, 10, 100])]).toEqual([201, 30]);
});
