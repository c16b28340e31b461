import { float64, householderQr, Random, Small } from "@orthoblock/core";
import { complex, float32 } from "@orthoblock/precision";
import { describe, expect, it } from "vitest";
import { diagonalValues, eigen, eigenvalues, schur, sortSchur } from "../src/eigen/index.js";

function gaussian(arithmetic, n, seed = 1) {
  const [re, im] = [new Random(seed), new Random(seed, 1)];
  return Small.of(arithmetic, n, n, (i, j) =>
    arithmetic.from(re.normal(i + n * j), im.normal(i + n * j)),
  );
}

const real = (n, entry) => Small.of(float64, n, n, entry);
const modulus = ({ re, im }) => Math.hypot(re, im);

/** The largest ‖Ax − λx‖/‖A‖, and how far the vectors are from norm 1. */
function worstErrors(A) {
  const { values, vectors } = eigen(A);
  const { arithmetic, rows: n } = A;
  let [residual, length] = [0, 0];
  for (let j = 0; j < n; ) {
    const { re, im } = values[j];
    const paired = arithmetic.field === "real" && im !== 0;
    const value = paired
      ? Small.from(arithmetic, { rows: 2, cols: 2, data: [re, -im, im, re] })
      : Small.of(arithmetic, 1, 1, () => arithmetic.from(re, im));
    const x = vectors.part(0, j, n, value.rows);
    residual = Math.max(residual, A.times(x).minus(x.times(value)).norm() / (A.norm() || 1));
    length = Math.max(length, Math.abs(x.norm() - 1));
    j += value.rows;
  }
  return Math.max(residual, length);
}

function distance(values, expected) {
  const nearest = (a, list) => Math.min(...list.map((b) => Math.hypot(a.re - b.re, a.im - b.im)));
  return Math.max(
    ...values.map((a) => nearest(a, expected)),
    ...expected.map((b) => nearest(b, values)),
  );
}

describe.each([float64, float32, complex(float64), complex(float32)])("in $id", (arithmetic) => {
  const u = arithmetic.unitRoundoff;

  it.each([1, 2, 3, 4, 7, 30])("finds the eigenpairs of random matrices of order %i", (n) => {
    for (let seed = 0; seed < (n < 10 ? 20 : 2); seed++) {
      expect(worstErrors(gaussian(arithmetic, n, seed))).toBeLessThan(30 * u);
    }
  });

  it("sorts a Schur form and keeps it a unitary similarity", () => {
    const A = gaussian(arithmetic, 20);
    const form = schur(A);
    sortSchur(form, modulus, 20);
    const { T, Z } = form;
    expect(A.times(Z).minus(Z.times(T)).norm() / A.norm()).toBeLessThan(100 * u);
    expect(Z.adjointTimes(Z).minus(Small.identity(arithmetic, 20)).norm()).toBeLessThan(500 * u);
    const moduli = diagonalValues(T).map(modulus);
    expect(moduli).toEqual([...moduli].sort((a, b) => b - a));
    for (let j = 0; j < 18; j++) expect(T.part(j + 2, j, 18 - j, 1).norm()).toBe(0);
  });

  it("finds the roots of unity of a cyclic shift, on which plain shifts stall", () => {
    const n = 12;
    const P = Small.of(arithmetic, n, n, (i, j) => arithmetic.from(i === (j + 1) % n ? 1 : 0));
    const roots = Array.from({ length: n }, (_, k) => ({
      re: Math.cos((2 * Math.PI * k) / n),
      im: Math.sin((2 * Math.PI * k) / n),
    }));
    expect(distance(eigenvalues(P), roots)).toBeLessThan(50 * u);
  });
});

describe("the dense eigensolver", () => {
  it("gives exact conjugates, adjacent, with the positive imaginary part first", () => {
    const values = eigenvalues(gaussian(float64, 40));
    const firsts = values.flatMap(({ im }, j) => (im > 0 ? [j] : []));
    expect(firsts.length).toBeGreaterThan(10);
    expect(values.filter(({ im }) => im < 0)).toHaveLength(firsts.length);
    for (const j of firsts) expect(values[j + 1]).toEqual({ re: values[j].re, im: -values[j].im });
  });

  it("matches the known spectrum of a Toeplitz matrix of order 200", () => {
    const n = 200;
    const { Q } = householderQr(gaussian(float64, n));
    const K = real(n, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? i - j : 0));
    const expected = Array.from({ length: n }, (_, k) => ({
      re: 2,
      im: 2 * Math.cos((Math.PI * (k + 1)) / (n + 1)),
    }));
    expect(distance(eigenvalues(Q.adjointTimes(K.times(Q))), expected)).toBeLessThan(1e-13);
  });

  it.each([2 ** -1000, 2 ** 1000])("scales exactly with the matrix, by %d", (scale) => {
    const A = gaussian(float64, 9);
    const expected = eigenvalues(A).map(({ re, im }) => ({ re: re * scale, im: im * scale }));
    expect(eigen(A.scaled(scale)).values).toEqual(expected);
  });

  it("undoes a diagonal scaling that would otherwise swamp the eigenvalues", () => {
    const A = gaussian(float64, 10);
    const scaled = real(10, (i, j) => A.get(i, j) * 1e6 ** (((7 * i) % 10) - ((7 * j) % 10)));
    expect(distance(eigenvalues(scaled), eigenvalues(A))).toBeLessThan(1e-13);
    expect(distance(diagonalValues(schur(scaled).T), eigenvalues(A))).toBeGreaterThan(1);
  });

  it.each([
    ["zero", () => 0],
    ["the identity", (i, j) => (i === j ? 1 : 0)],
    ["all ones", () => 1],
    ["a Jordan block", (i, j) => (j === i ? 3 : j === i + 1 ? 1 : 0)],
    ["a nilpotent upper shift", (i, j) => (j === i + 1 ? 1 : 0)],
    ["a nilpotent lower shift", (i, j) => (i === j + 1 ? 1 : 0)],
    ["equal rotations, coupled", (i, j) => ((i ^ 1) === j ? i - j : j === i + 2 ? 1 : 0)],
    ["a graded matrix", (i, j) => Math.cos(i * j + i) * 1e-8 ** (i + j)],
    ["Grcar's matrix", (i, j) => (i === j + 1 ? -1 : j >= i && j <= i + 3 ? 1 : 0)],
  ])("has small residuals on %s", (_, entry) => {
    expect(worstErrors(real(40, entry))).toBeLessThan(1e-14);
  });

  it("leaves its input unchanged, and refuses a bad one", () => {
    const A = gaussian(float64, 5);
    eigen(A);
    expect(A.data).toEqual(gaussian(float64, 5).data);
    expect(eigen(new Small(float64, 0, 0)).values).toEqual([]);
    expect(() => eigen(new Small(float64, 2, 3))).toThrow(/square matrix, got 2×3/);
    expect(() => eigen(real(2, () => Number.NaN))).toThrow(/finite/);
  });
});
