import { float64, Random, Small } from "@orthoblock/core";
import { diagonal, gaussian, laplacian, multiply } from "@orthoblock/gallery";
import { complex } from "@orthoblock/precision";
import { fromDense, toDense } from "@orthoblock/sparse";
import { eigs, qr } from "orthoblock";
import { describe, expect, it } from "vitest";

const C = complex(float64);
const list = (n, f) => Array.from({ length: n }, (_, i) => f(i));
const matrix = (n, f) => ({
  rows: n,
  cols: n,
  data: Float64Array.from(list(n * n, (k) => f(k % n, Math.floor(k / n)))),
});
const line = (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0);
const small = (A) => Small.from(C, A.indptr ? toDense(A) : A);

/** Q·diag(values)·Qᴴ for a random unitary Q. */
function withSpectrum(values, seed, field = "real") {
  const n = values.length;
  const { data } = gaussian(n, field === "complex" ? 2 * n : n, seed);
  const arithmetic = field === "complex" ? C : float64;
  const Q = Small.from(arithmetic, qr({ rows: n, cols: n, data, field }).Q);
  const L = Small.of(arithmetic, n, n, (i, j) => arithmetic.from(i === j ? values[i] : 0));
  return Q.times(L).times(Q.adjoint()).toDense();
}

/** D·A·D⁻¹, with factors over this many decades. */
function unbalanced(A, decades, seed) {
  const random = new Random(seed);
  const d = list(A.rows, (i) => 10 ** (decades * random.uniform(i)));
  const parts = A.field === "complex" ? 2 : 1;
  const factor = (k) => d[k % A.rows] / d[Math.floor(k / A.rows)];
  return { ...A, data: A.data.map((a, k) => a * factor(Math.floor(k / parts))) };
}

const FORMS = {
  dense: (A, options) => eigs(A, options),
  sparse: (A, options) => eigs(fromDense(A), options),
  function: (A, options) =>
    eigs((x) => multiply(A, x), { ...options, rows: A.rows, field: A.field }),
};
const METHODS = [
  {},
  { method: "krylov-schur" },
  { sketch: "sparse-sign" },
  { method: "rayleigh-ritz" },
  { method: "rayleigh-ritz", sketch: "sparse-sign" },
  { method: "subspace-iteration" },
];

function expectValues({ converged, message, values }, expected, tolerance) {
  expect(converged, message).toBe(true);
  for (const [j, value] of expected.entries()) {
    const error = Math.hypot(values[j][0] - value, values[j][1]);
    expect(error, `${values[j]} for ${value}`).toBeLessThanOrEqual(
      tolerance * (Math.abs(value) || 1),
    );
  }
}

function expectOrthonormal({ values, vectors }, field, tolerance) {
  expect(values.every(([, im]) => im === 0)).toBe(true);
  expect(vectors.field ?? "real").toBe(field);
  const V = small(vectors);
  expect(V.adjointTimes(V).minus(Small.identity(C, V.cols)).norm()).toBeLessThan(tolerance);
}

describe("eigs of a badly scaled matrix", () => {
  it.each(METHODS)("finds the roots of a companion matrix with %j", (options) => {
    const A = matrix(4, (i, j) => (i === 0 ? [1e4, -3.5e7, 5e10, -2.4e13][j] : +(i === j + 1)));
    expectValues(eigs(A, options), [4000, 3000, 2000, 1000], 1e-9);
    const B = matrix(2, (i, j) => 1e9 ** (j - i));
    expectValues(eigs(B, options), [2, 0], 1e-12);
  });

  describe.each(Object.keys(FORMS))("given as %s", (form) => {
    it.each([
      [12, "real", "float64"],
      [30, "complex", "float64"],
      [120, "real", "float64"],
      [90, "complex", "float64"],
      [20, "real", "float32"],
      [120, "real", "float32"],
    ])("keeps the values of D·A·D⁻¹ of order %i, %s, in %s", (n, field, precision) => {
      const values = list(n, (i) => 1 + 10 / (i + 1));
      for (const decades of [2, 6, 12]) {
        const A = unbalanced(withSpectrum(values, n, field), decades, decades);
        const result = FORMS[form](A, { count: 3, precision });
        expectValues(result, values.slice(0, 3), precision === "float32" ? 1e-3 : 1e-8);
        const x = small(result.vectors).resized(n, 1);
        const residual = small(A)
          .times(x)
          .minus(x.scaled(C.from(values[0])));
        expect(residual.norm() / small(A).norm()).toBeLessThan(
          precision === "float32" ? 1e-4 : 1e-10,
        );
      }
    });

    it("balances a chain", () => {
      const T = matrix(150, (i, j) => (i === j ? 20 / (i + 1) : line(i, j)));
      const expected = eigs(T, { count: 3 }).values.map(([re]) => re);
      expectValues(FORMS[form](unbalanced(T, 10, 1), { count: 3 }), expected, 1e-8);
    });
  });

  it("reads the diagonal of a triangle", () => {
    for (const side of [1, -1]) {
      const A = matrix(6, (i, j) => (i === j ? 6 - i : side * (i - j) > 0 ? 1e6 : 0));
      expectValues(eigs(A), [6, 5, 4, 3, 2, 1], 1e-9);
    }
  });
});

describe("eigs of values far below the norm", () => {
  const fixed = (n, penalty) =>
    matrix(n, (i, j) => (i === j && i % (n - 1) === 0 ? penalty : line(i, j)));
  const least = (n) => 2 - 2 * Math.cos(Math.PI / (n - 1));
  const lowest = { count: 1, which: "smallest-real" };

  it.each([30, 100])("resolves a penalty at order %i", (n) => {
    for (const penalty of [1e12, 1e16, 1e30]) {
      expectValues(eigs(fixed(n, penalty), lowest), [least(n)], 1e-8);
    }
  });

  it.each([
    { method: "krylov-schur" },
    { method: "krylov-schur", rtol: 1e-3 },
    { method: "krylov-schur", precision: "float32" },
    { method: "rayleigh-ritz" },
  ])("claims no wrong value with %j", (options) => {
    for (const penalty of [1e6, 1e10, 1e16]) {
      for (const form of ["sparse", "function"]) {
        const result = FORMS[form](fixed(100, penalty), {
          ...lowest,
          ...options,
          maxIterations: 400,
        });
        const error = Math.abs(result.values[0][0] / least(100) - 1);
        expect(result.converged && error > 1e-2, `${penalty}: ${result.values}`).toBe(false);
      }
    }
  });

  it("says that a value is not resolved", () => {
    expect(eigs(fromDense(fixed(500, 1e16)), lowest).message).toMatch(/not resolved|limit/);
  });

  it("finds the small values of a graded matrix, or says that it has not", () => {
    const A = diagonal(list(90, (i) => 2 ** -i));
    expectValues(eigs(A, { count: 2, which: "smallest-real" }), [2 ** -89, 2 ** -88], 1e-9);
    expect(eigs(A, { ...lowest, method: "krylov-schur", maxIterations: 300 }).converged).toBe(
      false,
    );
  });

  it.each(["float64", "float32"])("still accepts a true zero in %s", (precision) => {
    const free = matrix(200, (i, j) => line(i, j) - +(i === j && i % 199 === 0));
    for (const A of [fromDense(free), diagonal(list(100, (i) => i))]) {
      const result = eigs(A, { ...lowest, precision, method: "krylov-schur" });
      expectValues(result, [0], precision === "float32" ? 1e-4 : 1e-12);
    }
  });
});

describe("eigs of a Hermitian matrix", () => {
  describe.each(METHODS)("with %j", (options) => {
    it.each([
      [10, "real", "dense", "float64"],
      [150, "real", "function", "float64"],
      [130, "complex", "dense", "float64"],
      [150, "real", "sparse", "float32"],
    ])(
      "gives orthonormal vectors of repeated values: %i, %s, %s, %s",
      (n, field, form, precision) => {
        const values = list(n, (i) => (i < 3 ? 9 : i < 5 ? -6 : 1 / i));
        const result = FORMS[form](withSpectrum(values, n, field), {
          ...options,
          count: 5,
          precision,
        });
        expectValues(result, values.slice(0, 5), precision === "float32" ? 1e-3 : 1e-10);
        expectOrthonormal(result, field, precision === "float32" ? 1e-5 : 1e-12);
      },
    );
  });

  it.each([5, 20, 50, 200])("gives a basis of the null space of rank one, at order %i", (n) => {
    for (const options of [{}, { method: "krylov-schur" }]) {
      for (const entry of [() => 1, (i, j) => (i + 1) * (j + 1)]) {
        const result = eigs(matrix(n, entry), options);
        expect(result.converged, result.message).toBe(true);
        expectOrthonormal(result, "real", 1e-12);
      }
    }
    expectOrthonormal(eigs(laplacian(12), { count: 10 }), "real", 1e-12);
  });
});

describe("rayleigh-ritz on a span that becomes invariant", () => {
  it.each([
    ["the identity", () => 1, [1, 1], 2],
    ["zero", () => 0, [0, 0], 2],
    ["two values", (i) => 1 + (i % 2), [2, 2, 2], 6],
    ["one value apart", (i) => (i === 0 ? 5 : 1), [5, 1, 1], 9],
    ["a low rank", (i) => Math.max(0, 4 - i), [4, 3, 2], 12],
  ])("stops there for %s", (_, entry, expected, mostProducts) => {
    for (const sketch of [undefined, "sparse-sign"]) {
      const options = { method: "rayleigh-ritz", count: expected.length, sketch };
      const result = eigs(diagonal(list(600, entry)), options);
      expectValues(result, expected, 1e-12);
      expect(result.iterations).toBeLessThanOrEqual(mostProducts);
    }
  });

  it("goes on where only one vector has converged", () => {
    const values = list(300, (i) => (i === 0 ? 1e3 : 2 - i / 150));
    const result = eigs(diagonal(values), { method: "rayleigh-ritz", count: 3 });
    expectValues(result, values.slice(0, 3), 1e-10);
  });
});
