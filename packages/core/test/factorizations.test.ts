import {
  cholesky,
  float64,
  givens,
  householderQr,
  leastSingularPair,
  rotateRows,
  Small,
  solveUpper,
  solveUpperAdjoint,
  spectralNorm,
  svd,
} from "@orthoblock/core";
import { distance, factorizationError, orthogonalityError } from "test-support";
import { describe, expect, it } from "vitest";
import { ARITHMETICS, complex128, expectNear, randomSmall, small } from "./support.js";

describe.each(ARITHMETICS)("in $id", (arithmetic) => {
  const u = arithmetic.unitRoundoff;
  const orthonormal = (rows, cols, seed) =>
    householderQr(randomSmall(arithmetic, rows, cols, seed)).Q;
  const sigma = [8, 4, 1, 0.5, 0.125];
  const Sigma = Small.of(arithmetic, 5, 5, (i, j) => arithmetic.from(i === j ? sigma[i] : 0));
  const A = orthonormal(9, 5, 1)
    .times(Sigma)
    .times(orthonormal(5, 5, 2));
  const { R } = householderQr(A);

  it.each([
    [9, 5],
    [5, 5],
    [3, 7],
    [1, 1],
  ])("Householder QR of a %i×%i matrix is backward stable", (rows, cols) => {
    const X = randomSmall(arithmetic, rows, cols);
    const { Q, R } = householderQr(X);
    expect(orthogonalityError(Q.toDense())).toBeLessThan(20 * u);
    expect(factorizationError(X.toDense(), Q.toDense(), R.toDense()).columnwise).toBeLessThan(
      20 * u,
    );
    for (let j = 0; j < R.rows; j++) {
      expect(R.get(j, j)).toEqual(arithmetic.from(R.magnitude(j, j)));
      expect(R.part(j + 1, j, rows, 1).norm()).toBe(0);
    }
  });

  it("Householder's Q stays orthonormal on zero and subnormal columns", () => {
    for (const size of [0, 16 * u * arithmetic.smallestNormal]) {
      expect(
        orthogonalityError(householderQr(A.scaled(arithmetic.from(size))).Q.toDense()),
      ).toBeLessThan(20 * u);
    }
  });

  it("Cholesky gives the R of QR, from the upper triangle alone", () => {
    const G = A.adjointTimes(A);
    G.set(3, 1, arithmetic.from(Number.NaN));
    expect(cholesky(G).accepted).toBe(5);
    expectNear(cholesky(G).R, R, 2000 * u);
  });

  it("substitution inverts R and its adjoint", () => {
    const X = randomSmall(arithmetic, 5, 2, 3);
    expectNear(solveUpper(R, R.times(X)), X, 500 * u);
    expectNear(solveUpperAdjoint(R, R.adjointTimes(X)), X, 500 * u);
  });

  it("the SVD gives the singular values in order, with their vectors", () => {
    const { values, V } = svd(A);
    expect(distance(values.map(arithmetic.real), sigma)).toBeLessThan(100 * u);
    expect(orthogonalityError(V.toDense())).toBeLessThan(40 * u);
    const AV = A.times(V);
    expectNear(AV.adjointTimes(AV), Sigma.times(Sigma), 64 * 40 * u);
  });

  it("iteration finds the largest and the least singular value", () => {
    expect(spectralNorm(A)).toBeCloseTo(8, 3);
    const { value, vector } = leastSingularPair(R, 5, 1e-5);
    expect(value).toBeCloseTo(0.125, 4);
    expect(R.times(vector).norm() / vector.norm()).toBeCloseTo(0.125, 4);
  });

  it("a rotation leaves the norm above a zero", () => {
    const M = randomSmall(arithmetic, 2, 1);
    const expected = small([[M.norm()], [0]], arithmetic);
    rotateRows(M, 0, givens(arithmetic, M.get(0, 0), M.get(1, 0)));
    expectNear(M, expected, 8 * u);
    expect(givens(arithmetic, arithmetic.zero, arithmetic.zero)).toEqual({
      c: arithmetic.one,
      s: arithmetic.zero,
    });
  });
});

describe("at the edges", () => {
  it.each([1, 0.5, Number.NaN, Infinity])(
    "Cholesky stops at the column whose diagonal is %s",
    (entry) => {
      const { R, accepted } = cholesky(
        small([
          [4, 2, 2],
          [2, entry, 1],
          [2, 1, 9],
        ]),
      );
      expect(accepted).toBe(1);
      expectNear(
        R,
        small([
          [2, 1, 0],
          [0, 0, 0],
          [0, 0, 0],
        ]),
      );
    },
  );

  it("the SVD finds the small singular values of graded columns to full relative accuracy", () => {
    const values = svd(
      small([
        [1, 1e-50, 1e-100],
        [0, 1e-50, 1e-100],
        [0, 0, 1e-100],
      ]),
    ).values;
    expect(
      distance(
        values.map((x, k) => x * 10 ** (50 * k)),
        [1, 1, 1],
      ),
    ).toBeLessThan(1e-15);
  });

  it.each([1e300, 1e-300])("singular values scale with the matrix by %s", (c) => {
    const A = small([
      [3, 4],
      [0, 5],
    ]).scaled(c);
    const expected = [Math.sqrt(45), Math.sqrt(5)];
    expect(
      distance(
        svd(A).values.map((x) => x / c),
        expected,
      ),
    ).toBeLessThan(1e-14);
    expect(
      distance([spectralNorm(A) / c, leastSingularPair(A, 2, 1e-5).value / c], expected),
    ).toBeLessThan(1e-4);
  });

  it("singular, empty and spoilt matrices end the iterations", () => {
    expect(
      svd(
        small([
          [0, 0],
          [0, 0],
        ]),
      ).values,
    ).toEqual([0, 0]);
    expect(distance(svd(small([[1, 2, 2]])).values, [3, 0, 0])).toBeLessThan(1e-15);
    expect(
      leastSingularPair(
        small([
          [1, 1],
          [0, 0],
        ]),
        2,
        0.01,
      ).value,
    ).toBe(0);
    expect(spectralNorm(new Small(float64, 0, 0))).toBe(0);
    expect(spectralNorm(small([[1, Number.NaN]]))).toBeNaN();
  });

  it.each([float64, complex128])("a rotation of subnormals is unitary in $id", (arithmetic) => {
    const I = Small.identity(arithmetic, 2);
    rotateRows(I, 0, givens(arithmetic, arithmetic.from(5e-324, 5e-324), arithmetic.from(5e-324)));
    expect(orthogonalityError(I.toDense())).toBeLessThan(1e-15);
  });
});
