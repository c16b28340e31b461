import { float64, householderQr, InputError, Small, svd } from "@orthoblock/core";
import { gaussian, hilbert, laeuchli, logscaled } from "@orthoblock/gallery";
import { complex, doubleDouble, float32, quadDouble } from "@orthoblock/precision";
import {
  choleskyResidual,
  conditionNumber,
  lossOfOrthogonality,
  residual,
} from "@orthoblock/stability";
import { describe, expect, test } from "vitest";

const dense = (rows, cols, data, low?) => ({
  rows,
  cols,
  data: Float64Array.from(data),
  ...(low && { low: Float64Array.from(low) }),
});
const table = (rows, cols, entry, arithmetic = float64) =>
  Small.of(arithmetic, rows, cols, entry).toDense();
const times = (M, factor) => ({ ...M, data: M.data.map((x) => x * factor) });
const expectNear = (value, truth, tolerance = 1e-3) =>
  expect(Math.abs(value / truth - 1)).toBeLessThan(tolerance);
const twoNorm = (M) => M.arithmetic.real(svd(M).values[0]);

/** Multiplies row i by iⁱ, which is exact and keeps the singular values. */
function turned({ rows, cols, data }) {
  const units = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  const parts = Array.from(data, (x, k) => units[(k % rows) % 4].map((unit) => unit * x));
  return { rows, cols, data: Float64Array.from(parts.flat()), field: "complex" };
}

describe("the three errors", () => {
  test.each([
    ["float32", float32, {}],
    ["float64, precisely", float64, { precise: true }],
    ["double-double", doubleDouble, {}],
    ["complex float32", complex(float32), {}],
    ["complex float64, precisely", complex(float64), { precise: true }],
    ["complex double-double", complex(doubleDouble), {}],
  ])("of a Householder QR in %s equal those by SVD in quad-double", (_, arithmetic, options) => {
    const fine = arithmetic.field === "complex" ? complex(quadDouble) : quadDouble;
    for (const [rows, cols] of [
      [14, 10],
      [4, 7],
    ]) {
      const entries = { ...gaussian(2 * rows, cols, 1), rows, field: arithmetic.field };
      const X = Small.from(arithmetic, entries).scaled(arithmetic.sqrt(arithmetic.from(2)));
      const factors = householderQr(X);
      const [x, q, r] = [X, factors.Q, factors.R].map((M) => M.toDense());
      const [A, Q, R] = [X, factors.Q, factors.R].map((M) => M.in(fine));
      const norm = (M) => twoNorm(M.in(complex(float64)));
      expectNear(
        lossOfOrthogonality(q, options),
        norm(Q.adjointTimes(Q).minus(Small.identity(fine, Q.cols))),
      );
      expectNear(residual(x, q, r, options), norm(A.minus(Q.times(R))) / norm(A));
      expectNear(
        choleskyResidual(x, r, options),
        norm(A.adjointTimes(A).minus(R.adjointTimes(R))) / norm(A) ** 2,
      );
    }
  });

  test("see an error that lies in the low words alone", () => {
    const [X, Q, R] = [
      dense(2, 1, [3, 0]),
      dense(2, 1, [1, 0], [1e-40, 0]),
      dense(1, 1, [3], [6e-41]),
    ];
    expectNear(lossOfOrthogonality(Q), 2e-40);
    expectNear(residual(X, Q, R), 1.2e-40);
    expectNear(choleskyResidual(X, R), 4e-41);
  });

  test("do not round the Gram matrix of a Float32Array to float32", () => {
    const data = Float32Array.of(0.6, 0.8);
    const Q = { rows: 2, cols: 1, data };
    expectNear(lossOfOrthogonality(Q), data[0] ** 2 + data[1] ** 2 - 1);
  });

  test("find a 2-norm where the eigenvalues crowd, at either end", () => {
    for (const sign of [1, -1]) {
      const Q = table(300, 300, (i, j) => (i === j ? Math.sqrt(1 + (sign * i) / 598) : 0));
      expectNear(lossOfOrthogonality(Q), 0.5);
    }
  });

  test("add up over panels of rows", () => {
    const rows = 2 ** 20 + 2 ** 18;
    const X = dense(rows, 2, new Float64Array(2 * rows).fill(1, 0, rows));
    X.data[2 * rows - 1] = 2;
    const Q = { ...X, data: X.data.slice() };
    Q.data[2 * rows - 1] = 5;
    const I = dense(2, 2, [1, 0, 0, 1]);
    expectNear(lossOfOrthogonality(X), rows - 1, 1e-9);
    expectNear(residual(X, Q, I), 3 / Math.sqrt(rows), 1e-9);
  });

  test("take an R that is not triangular", () => {
    const [Q, R] = [gaussian(30, 20, 2), gaussian(20, 20, 3)];
    const X = Small.from(float64, Q).times(Small.from(float64, R)).toDense();
    expectNear(residual(times(X, 2), Q, R), 0.5);
  });

  test.each([1e300, 1e-300])("are the same at scale %d", (scale) => {
    const [X, Q, R] = [dense(2, 1, [3, 4]), dense(2, 1, [0.6, 0.8]), dense(1, 1, [6])];
    expectNear(residual(times(X, scale), Q, times(R, scale)), 0.2);
    expectNear(choleskyResidual(times(X, scale), times(R, scale)), 0.44);
  });

  test("are 0 for empty and zero matrices, and infinite past overflow", () => {
    const [zero, none, one] = [dense(1, 1, [0]), dense(0, 0, []), dense(1, 1, [1])];
    expect(lossOfOrthogonality(dense(3, 0, []))).toBe(0);
    expect(residual(dense(0, 2, []), none, dense(0, 2, []))).toBe(0);
    expect(residual(dense(2, 0, []), dense(2, 0, []), none)).toBe(0);
    expect([residual(zero, one, zero), choleskyResidual(zero, zero)]).toEqual([0, 0]);
    expect([residual(zero, one, one), lossOfOrthogonality(times(one, 1e200))]).toEqual([
      Infinity,
      Infinity,
    ]);
  });
});

describe("the condition number", () => {
  const pascal = (n) =>
    table(n, n, (i, j) => {
      let binomial = 1n;
      for (let k = 1n; k <= i; k++) binomial = (binomial * (BigInt(j) + k)) / k;
      return Number(binomial);
    });

  // Of the matrices as float64 stores them, from mpmath's SVD with 120 digits.
  test.each([
    ["Hilbert 8×8", hilbert(8), 1.525758e10],
    ["Hilbert 11×11", hilbert(11), 5.221272e14],
    ["Hilbert 12×12", hilbert(12), 1.681864e16],
    ["Hilbert 13×13", hilbert(13), 2.171703e18],
    ["Hilbert 40×40", hilbert(40), 5.655865e18],
    ["Hilbert 60×16", hilbert(60, 16), 2.216231e17],
    ["Hilbert 16×60", hilbert(16, 60), 2.216231e17],
    ["Pascal 20×20", pascal(20), 2.208515e21],
    ["Pascal 24×24", pascal(24), 1.199525e26],
    [
      "Hilbert with graded columns",
      table(8, 8, (i, j) => 2 ** (-40 * j) / (i + j + 1)),
      2.987704e93,
    ],
  ])("of %s has three digits, real and complex", (_, X, kappa) => {
    expectNear(conditionNumber(X), kappa);
    expectNear(conditionNumber(turned(X)), kappa);
  });

  test("counts low words", () => {
    const { from, divide, one } = doubleDouble;
    const X = table(20, 20, (i, j) => divide(one, from(i + j + 1)), doubleDouble);
    expectNear(conditionNumber(X), 2.452157e28);
    expectNear(conditionNumber(dense(2, 2, [1, 1, 1, 1], [0, 0, 0, 1e-50])), 4e50);
  });

  test("is that of the construction, for many rows and at any scale", () => {
    expectNear(conditionNumber(logscaled(3000, 80, 1e9, 4)), 1e9);
    for (const scale of [1, 2 ** 1000, 2 ** -900]) {
      expectNear(conditionNumber(times(laeuchli(2500, 9, 1e-22), scale)), 3e22);
    }
  });

  test("is infinite for a singular matrix, and 1 for an empty one", () => {
    const repeated = gaussian(30, 5, 5);
    repeated.data.copyWithin(90, 0, 30);
    const singular = [
      repeated,
      dense(2, 2, [1, 2, 0, 0]),
      dense(2, 2, [1, 2, 3, 6]),
      dense(1, 1, [0]),
    ];
    expect(singular.map((X) => conditionNumber(X))).toEqual(singular.map(() => Infinity));
    expect(conditionNumber(dense(4, 0, []))).toBe(1);
  });
});

describe("bad input", () => {
  const I = dense(2, 2, [1, 0, 0, 1]);

  test("an entry that is not finite gives NaN, even where it meets only zeros", () => {
    const spoilt = [
      dense(2, 2, [1, 0, 0, NaN]),
      dense(2, 2, [1, 0, Infinity, 1]),
      dense(2, 2, [1, 0, 0, 1], [0, NaN, 0, 0]),
    ];
    const zero = times(I, 0);
    for (const M of spoilt) {
      const residuals = [residual(M, I, I), residual(zero, M, zero), residual(I, I, M)];
      const others = [lossOfOrthogonality(M), conditionNumber(M)];
      const all = [...residuals, choleskyResidual(M, I), choleskyResidual(I, M), ...others];
      expect(all).toEqual(all.map(() => NaN));
    }
  });

  test("a wrong shape or form is named", () => {
    const column = dense(2, 1, [1, 0]);
    expect(() => residual(I, column, I)).toThrow("a 2×1 Q and a 2×2 R are no factors of a 2×2");
    expect(() => choleskyResidual(I, column)).toThrow("a 2×1 R is no factor of a 2×2");
    expect(() => lossOfOrthogonality({ ...I, cols: 3 })).toThrow("Q.data needs 6 floats");
    expect(() => conditionNumber(dense(1, 1, [1], [0, 0]))).toThrow("X.low needs 1 floats");
    expect(() => conditionNumber([[1]])).toThrow(InputError);
  });
});
