import * as gallery from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import {
  at,
  dataPath,
  describeWithData,
  distance,
  factorizationError,
  fromRows,
  imaginaryAt,
  mapped,
  orthogonalityError,
  realForm,
  twoNorm,
} from "test-support";
import { describe, expect, it } from "vitest";
import { orthonormalize } from "../src/dense/products.js";
import { columns, condition, expectWithin, rFactor, singularValues, small } from "./support.js";

const terms = (count, term) => Array.from({ length: count }, (_, k) => term(k));

describe("random orthonormal factors", () => {
  it.each([
    [1, 1],
    [7, 7],
    [50, 3],
    [160, 160],
    [20000, 12],
  ])("are orthonormal at %i×%i", (rows, cols) => {
    expect(orthogonalityError(gallery.randomOrthonormal(rows, cols, 3))).toBeLessThan(4e-15);
  });

  it.each([1e3, 1e7, 1e8, 3e8, 1e9, 1e16])("survive a draw with κ = %s", (kappa) => {
    for (let seed = 0; seed < 10; seed++) {
      const X = gallery.oneSmallSingularValue(12, 12, kappa, seed);
      const Q = structuredClone(X);
      const R = orthonormalize(Q);
      expect(orthogonalityError(Q)).toBeLessThan(4e-15);
      expect(factorizationError(X, Q, R).normwise).toBeLessThan(4e-15);
    }
  });
});

describe("singular values", () => {
  it.each([
    ["logscaled:rows=40,cols=5,kappa=1e8", [1, 1e-2, 1e-4, 1e-6, 1e-8]],
    ["logscaled:rows=40,cols=1", [1]],
    ["logscaled:rows=3,cols=7,kappa=100", [1, 0.1, 0.01, 0, 0, 0, 0]],
    ["logscaled:rows=4000,cols=25,kappa=1e12", terms(25, (k) => 10 ** (-k / 2))],
    ["logscaled-spd:size=4,kappa=1e3", [1, 0.1, 0.01, 0.001]],
    ["near-rank-one:rows=9,cols=5", [1, 1e-10, 7e-11, 4e-11, 1e-11]],
    ["one-large-singular-value:rows=4,cols=4", [1, 1e-9, 1e-9, 1e-9]],
    ["one-small-singular-value:rows=4,cols=4", [1, 1, 1, 1e-9]],
    ["two-large-singular-values:rows=5,cols=5", [100, 10, 1e-2, (1e-2 + 1e-8) / 2, 1e-8]],
    ["stewart-extreme:rows=20,cols=6", [1, 1e-5, 1e-10, 0, 0, 0]],
    [
      "glued-panels:rows=30,cols=6,block-size=2,block-kappa=100",
      [1, 0.5, 0.25, 0.01, 0.005, 0.0025],
    ],
    ["rotated-simoncini:size=4", [4, 3, 2, 1e-8]],
    ["cosine-rotated:size=4", [1, 0.1, 0.01, 0.001]],
  ])("of %s are as prescribed", (name, values) => {
    expect(distance(singularValues(gallery.generate(name)), values)).toBeLessThan(
      4e-15 * values[0],
    );
  });

  it("can be given, one for each column", () => {
    expect(
      distance(singularValues(gallery.withSingularValues(6, 3, [2, 5, 0])), [5, 2, 0]),
    ).toBeLessThan(1e-14);
    expect(() => gallery.withSingularValues(6, 3, [1, 2])).toThrow("has 3 singular values, got 2");
    expect(() => gallery.withSingularValues(2, 2, [1, NaN])).toThrow("singular value 2 must be");
  });
});

describe("condition numbers", () => {
  it.each([
    ["glued-blocks", 3e6, 2],
    ["glued-columns", 4e4, 2],
    ["monomial-blocks", 9e8, 2],
    ["newton-sequence", 67, 3],
    ["laeuchli", Math.sqrt(24) / 1e-10, 1.001],
    ["wave", 2.5e12, 1.05],
    ["rotated-bidiagonal", 2e12, 1.1],
    ["rotated-dominant", 5e10, 1.1],
    ["small-pivot:rows=1000,cols=200,rho=0.1", 510, 1.2],
    ["laplacian-krylov-by-power:size=16,vectors=4,powers=14", 1e11, 3],
    ["perturbed-laeuchli", 2e6, 4],
    ["hilbert:rows=6,cols=6", 1.495e7, 1.001],
  ])("of %s is near %s", (name, kappa, factor) => {
    expectWithin(factor, condition(gallery.generate(name)), kappa);
  });

  it("of the triangles hide behind their diagonals", () => {
    expect(condition(gallery.golubKlemaStewart(100))).toBeGreaterThan(1e20);
    expect(condition(gallery.kahan(100))).toBeGreaterThan(1e16);
    expect(at(gallery.kahan(100), 99, 99)).toBeGreaterThan(9e-4);
  });
});

describe("structure", () => {
  it.each([
    [
      gallery.laeuchli(4, 2, 0.5),
      [
        [1, 1],
        [0.5, 0],
        [0, 0.5],
        [0, 0],
      ],
    ],
    [
      gallery.hilbert(3, 2),
      [
        [1, 1 / 2],
        [1 / 2, 1 / 3],
        [1 / 3, 1 / 4],
      ],
    ],
    [
      gallery.golubKlemaStewart(2),
      [
        [1, -Math.SQRT1_2],
        [0, Math.SQRT1_2],
      ],
    ],
    [
      gallery.kahan(3, Math.asin(0.6)),
      [
        [1, -0.8, -0.8],
        [0, 0.6, -0.48],
        [0, 0, 0.36],
      ],
    ],
    [
      gallery.foxgood(2),
      [
        [2, 10],
        [10, 18],
      ].map((row) => row.map((x) => Math.sqrt(x) / 8)),
    ],
    [
      rFactor(gallery.rotatedBidiagonal(3, 0.5)),
      [
        [0.5, 1, 0],
        [0, 0.5, 1],
        [0, 0, 0.5],
      ],
    ],
    [
      rFactor(gallery.rotatedDominant(3, 1)),
      [
        [1, -1, -Math.SQRT1_2],
        [0, 1, -Math.SQRT1_2],
        [0, 0, 1],
      ],
    ],
  ])("formula %# gives its entries", (A, rows) => {
    expect(distance(A.data, fromRows(rows).data)).toBeLessThan(1e-15);
  });

  it("draws from the stated distributions", () => {
    const mean = (values) => values.reduce((a, b) => a + b) / values.length;
    const [normal, flat] = [gallery.gaussian(500, 100).data, gallery.uniform(500, 100, -1, 3).data];
    expect(distance([mean(normal), mean(normal.map((x) => x * x))], [0, 1])).toBeLessThan(0.02);
    expect(distance([Math.min(...flat), mean(flat), Math.max(...flat)], [-1, 1, 3])).toBeLessThan(
      0.02,
    );
  });

  it("shifts and grades uniform entries", () => {
    const U = gallery.uniform(4, 4);
    expect(gallery.shiftedUniform(4, 2)).toEqual(mapped(U, (x, i, j) => (i === j ? x + 2 : x)));
    expect(at(gallery.gradedRows(4, 4), 3, 1) / at(U, 3, 1) / 2 ** -53).toBeCloseTo(20, 10);
  });

  it("plants dependent columns", () => {
    const S = gallery.stewart(30, 16);
    expect(columns(S, 4)).toEqual(columns(S, 0));
    expect(twoNorm(columns(S, 14))).toBe(0);
    const D = gallery.rankDeficient(30, 9, 3);
    expect(columns(D, 0, 3)).toEqual(mapped(columns(D, 6, 3), (x) => 100 * x));
    expectWithin(1.001, rFactor(gallery.smallPivot(30, 7, 1e-9)).get(2, 2), 1e-9);
  });

  it("piles each block on the one before", () => {
    const X = gallery.piled(20, 9, 3, 100);
    expect(distance(singularValues(columns(X, 0, 3)), [1e4, 100, 1])).toBeLessThan(1e-10);
    const added = mapped(columns(X, 6, 3), (x, i, j) => x - at(X, i, 3 + j));
    expect(distance(singularValues(added), [100, 10, 1])).toBeLessThan(1e-10);
  });

  it("is symmetric to the last bit where it says so", () => {
    for (const A of [
      gallery.logscaledSpd(9, 1e4),
      gallery.rotatedSimoncini(9),
      gallery.cosineRotated(9),
    ]) {
      expect(A).toEqual(mapped(A, (_, i, j) => at(A, j, i)));
    }
  });

  it("rotates Simoncini's right-hand side with his matrix", () => {
    const b = gallery.rotatedSimonciniRhs(4, 5);
    const Ab = gallery.multiply(gallery.rotatedSimoncini(4, 5), b);
    expect(Ab.reduce((sum, x, k) => sum + x * b[k], 0)).toBeCloseTo((1e-8 + 2 + 3 + 4) / 4, 13);
  });

  it.each([4, 5])("gives a Hermitian circulant of order %i whose eigenvectors are waves", (n) => {
    const A = gallery.fourierRotated(n, 10 ** (n - 1));
    const wave = terms(n, (i) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * i) / n))).flat();
    expect(
      distance(
        gallery.multiply(A, wave),
        wave.map((x) => x * 10 ** (2 - n)),
      ),
    ).toBeLessThan(1e-15);
    expect(
      distance(
        singularValues(realForm(A)),
        terms(2 * n, (k) => 10 ** -(k >> 1)),
      ),
    ).toBeLessThan(4e-15);
    expect(imaginaryAt(A, 1, 2)).toBe(-imaginaryAt(A, 2, 1));
  });

  it("orders one Krylov basis by power or by vector", () => {
    const [byPower, byVector] = [
      gallery.laplacianKrylovByPower(4, 2, 3),
      gallery.laplacianKrylovByVector(4, 2, 3),
    ];
    expect(byVector).toEqual(mapped(byPower, (_, i, j) => at(byPower, i, [0, 2, 4, 1, 3, 5][j])));
    const next = small(gallery.laplacian(4))
      .times(small(columns(byPower, 2, 2)))
      .scaled(0.25);
    expect(distance(next.data, columns(byPower, 4, 2).data)).toBeLessThan(1e-15);
  });
});

describeWithData("against BlockStab's matrices", () => {
  const reference = (name) => readMatrix(dataPath("reference", "blockstab", `${name}.mtx`));

  it("makes the same Läuchli matrix", async () => {
    expect(gallery.generate("laeuchli").data).toEqual((await reference("laeuchli")).data);
  });

  // The start vectors differ, but each column is the one before times the same diagonal.
  it.each(["monomial", "s-step", "newton"])("follows the recurrence of %s", async (name) => {
    const [ours, theirs] = [gallery.generate(name), await reference(name)];
    for (let j = 1; j < 8; j++) {
      const [a, b] = [ours, theirs].map((X) =>
        terms(100, (i) => at(X, i + 1, j) / at(X, i + 1, j - 1)),
      );
      const ratios = a.map((x, i) => x / b[i]).filter(Number.isFinite);
      expect(ratios.length).toBeGreaterThan(90);
      expect(Math.max(...ratios) / Math.min(...ratios)).toBeCloseTo(1, 9);
    }
  });
});
