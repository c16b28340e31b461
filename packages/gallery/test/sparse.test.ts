import { float64, Small } from "@orthoblock/core";
import * as gallery from "@orthoblock/gallery";
import { checkCsr, sorted } from "@orthoblock/sparse";
import { at, complexOf, distance, fromRows, mapped, matrixOf } from "test-support";
import { describe, expect, it } from "vitest";
import { dense, small } from "./support.js";

const tridiagonal = (n, ...band) => Small.of(float64, n, n, (i, j) => band[j - i + 1] ?? 0);

const kron = (...factors) =>
  factors.reduce((A, B) =>
    Small.of(
      float64,
      A.rows * B.rows,
      A.cols * B.cols,
      (i, j) =>
        A.get(Math.floor(i / B.rows), Math.floor(j / B.cols)) * B.get(i % B.rows, j % B.cols),
    ),
  );

/** K⊗M⊗… + M⊗K⊗… + … */
function kroneckerSum(dimensions, K, M = Small.identity(float64, K.rows)) {
  const axes = Array.from({ length: dimensions }, (_, axis) => axis);
  return axes
    .map((k) => kron(...axes.map((axis) => (axis === k ? K : M))))
    .reduce((A, B) => A.plus(B));
}

function expectEntries(A, expected) {
  checkCsr(A, "A");
  expect(sorted(A)).toBe(A);
  expect(distance(dense(A).data, expected.data)).toBeLessThan(1e-15);
}

describe.each([1, 2, 4])("grids of %i points along each axis", (n) => {
  it.each([1, 2, 3])("are Kronecker sums in %i dimensions", (d) => {
    expectEntries(gallery.laplacian(n, d), kroneckerSum(d, tridiagonal(n, -1, 2, -1)));
    const shifted = kroneckerSum(d, tridiagonal(n, -1.5, 2, -0.5)).plus(
      Small.identity(float64, n ** d).scaled(4),
    );
    expectEntries(gallery.convectionDiffusion(n, d, 0.5, 4), shifted);
  });

  it("give Helmholtz a complex shift", () => {
    const L = dense(gallery.laplacian(n));
    const [re, im] = [
      mapped(L, (x, i, j) => (i === j ? x - 1 : x)),
      mapped(L, (_, i, j) => (i === j ? 0.5 : 0)),
    ];
    expectEntries(gallery.helmholtz(n), complexOf(re, im));
  });

  it.each([0, 0.9])("give trilinear elements at α = %s", (alpha) => {
    const [K, M, G] = [
      tridiagonal(n, -1, 2, -1),
      tridiagonal(n, 1 / 6, 4 / 6, 1 / 6),
      tridiagonal(n, -0.5, 0, 0.5),
    ];
    const A = gallery.anisotropicDiffusion(n, alpha);
    expectEntries(A, kroneckerSum(3, K, M).minus(kron(G, M, G).scaled(2 * alpha)));
    expect(A.data.includes(0)).toBe(false);
  });
});

describe("other sparse matrices", () => {
  const diagonal = (...values) =>
    matrixOf(values.length, values.length, (i, j) => (i === j ? values[i] : 0));

  it.each([
    ["simoncini:size=3", diagonal(1e-8, 2, 3)],
    ["logscaled-diagonal:size=3,kappa=100", diagonal(1, 0.1, 0.01)],
    ["outliers:size=13", diagonal(0.01, 0.505, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)],
    ["cluster:size=7", diagonal(1, 5, 9, 9.1, 9.11, 9.12, 9.13)],
    [
      "sparse-bidiagonal:size=4",
      fromRows([
        [0.01, 1, 0, 0],
        [0, 0.1, 1, 0],
        [0, 0, 1, 1],
        [0, 0, 0, 2],
      ]),
    ],
    [
      "cyclic-shift:size=3",
      fromRows([
        [0, 0, 1],
        [1, 0, 0],
        [0, 1, 0],
      ]),
    ],
  ])("%s has its entries", (name, expected) => expectEntries(gallery.generate(name), expected));

  it("takes a given diagonal", () =>
    expectEntries(gallery.diagonal([3, 0, -1]), diagonal(3, 0, -1)));

  it("scales whole rows of the Laplacian over six decades", () => {
    const A = dense(gallery.badlyScaledLaplacian(12));
    expect(mapped(A, (x, i) => (4 * x) / at(A, i, i)).data).toEqual(
      dense(gallery.laplacian(12)).data,
    );
    const powers = Array.from({ length: 144 }, (_, i) => Math.log10(at(A, i, i) / 4));
    expect(distance([Math.min(...powers), Math.max(...powers)], [-2.9, 2.9])).toBeLessThan(0.1);
  });
});

describe("vectors", () => {
  it("are as defined", () => {
    expect([...gallery.ones(2, 0.1), ...gallery.unitVector(3, 1)]).toEqual([0.1, 0.1, 0, 1, 0]);
    const noise = gallery.noisySine(400).map((x, k) => x - Math.sin((2 * Math.PI * (k + 1)) / 400));
    expect(distance([Math.min(...noise), Math.max(...noise)], [-0.98, 0.98])).toBeLessThan(0.02);
    expect(gallery.gaussianVector(5, 0, "complex")).toHaveLength(10);
    expect(() => gallery.unitVector(3, 3)).toThrow("index must be a whole number from 0 to 2");
  });

  it("are not columns of the matrices with the same seed", () => {
    expect(distance(gallery.gaussianVector(9), gallery.gaussian(9, 1).data)).toBeGreaterThan(0.1);
    expect(distance(gallery.uniformVector(9), gallery.uniform(9, 1).data)).toBeGreaterThan(0.1);
  });

  it("are multiplied by dense, sparse and complex matrices", () => {
    const A = gallery.convectionDiffusion(3, 1, 0.5);
    for (const form of [A, small(A).toDense()])
      expect([...gallery.multiply(form, [1, 2, 3])]).toEqual([1, 1, 3]);
    expect([...gallery.multiply(gallery.helmholtz(1), [2, 1])]).toEqual([5.5, 4]);
    expect(() => gallery.multiply(A, [1, 2])).toThrow(
      "x must have 3 numbers for this matrix, got 2",
    );
  });
});
