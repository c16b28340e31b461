import { describe, expect, it } from "vitest";
import { float64, Small } from "../src/index.js";
import { lu, solveLu } from "../src/internal.js";

const matrix = (rows: number, ...data: number[]) =>
  Small.from(float64, { rows, cols: data.length / rows, data });

describe("LU", () => {
  it("takes the largest entry of a column for its pivot", () => {
    const A = matrix(2, 1, 4, 2, 4);
    const { factors, pivots, accepted } = lu(A);
    expect([[...factors.data], [...pivots], accepted]).toEqual([[4, 0.25, 4, 1], [1, 1], 2]);
    expect([...A.data]).toEqual([1, 4, 2, 4]);
  });

  it("solves a system whose diagonal is zero", () => {
    const A = matrix(3, 0, 1, 2, 4, 0, 2, 1, 3, 0);
    const X = matrix(3, 1, -2, 3, 0, 5, 1);
    expect(solveLu(lu(A), A.times(X)).minus(X).norm()).toBeLessThan(1e-14);
  });

  it("names the first column without a pivot, and stays finite", () => {
    const { factors, accepted } = lu(matrix(3, 1, 2, 4, 2, 4, 8, 1, 0, 0));
    expect([accepted, factors.isFinite()]).toEqual([1, true]);
  });

  it("refuses a right-hand side of another height", () => {
    expect(() => solveLu(lu(matrix(1, 2)), matrix(2, 1, 1))).toThrow(/1×1 factors and 2 rows/);
  });
});
