import {
  gaussian,
  gaussianVector,
  kahan,
  logscaled,
  multiply,
  withSingularValues,
} from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { fromDense, toDense } from "@orthoblock/sparse";
import fc from "fast-check";
import { lstsq } from "orthoblock";
import {
  at,
  complexOf,
  dataPath,
  describeWithData,
  distance,
  fromRows,
  mapped,
  matrixOf,
} from "test-support";
import { describe, expect, it } from "vitest";
import { BACKENDS } from "./qr-support.js";

const transposed = (A) => matrixOf(A.cols, A.rows, (i, j) => at(A, j, i));
const norm = (x) => Math.hypot(...x);
const minus = (a, b) => a.map((x, k) => x - b[k]);

const line = fromRows([
  [1, 0],
  [1, 1],
  [1, 2],
]);
/** (1, 3, 5) + (1, −2, 1), whose second part is orthogonal to the columns of `line`. */
const offLine = [2, 1, 6];

describe.each(BACKENDS)("lstsq on %s", (backend) => {
  it.each([
    [
      "a line through three points",
      [
        [1, 0],
        [1, 1],
        [1, 2],
      ],
      offLine,
      [1, 2],
      2,
      Math.sqrt(6),
    ],
    [
      "a square system",
      [
        [4, 1, 0],
        [2, 5, 1],
        [0, 3, 6],
      ],
      [6, 15, 24],
      [1, 2, 3],
      3,
      0,
    ],
    [
      "a repeated column",
      [
        [1, 1],
        [2, 2],
        [2, 2],
      ],
      [2, 4, 4],
      [1, 1],
      1,
      0,
    ],
    [
      "a zero column",
      [
        [0, 1],
        [0, 2],
        [0, 2],
      ],
      [9, 0, 0],
      [0, 1],
      1,
      Math.sqrt(72),
    ],
    [
      "a column that is a sum up to rounding",
      [
        [1, 0.1, 1.1],
        [2, 0.7, 2.7],
        [3, 0.2, 3.2],
        [4, 0.9, 4.9],
      ],
      [3.3, 8.1, 9.6, 14.7],
      [1, 1, 2],
      2,
      0,
    ],
    ["one equation", [[1, 2, 2]], [9], [1, 2, 2], 1, 0],
    [
      "a wide matrix that starts with zeros",
      [
        [0, 0, 1, 1],
        [0, 0, 1, -1],
      ],
      [3, 1],
      [0, 0, 2, 1],
      2,
      0,
    ],
    [
      "contradictory equations in more unknowns",
      [
        [1, 1, 1],
        [1, 1, 1],
      ],
      [2, 4],
      [1, 1, 1],
      1,
      Math.SQRT2,
    ],
    [
      "the zero matrix",
      [
        [0, 0],
        [0, 0],
      ],
      [3, 4],
      [0, 0],
      0,
      5,
    ],
    [
      "a zero right-hand side",
      [
        [1, 2],
        [3, 4],
      ],
      [0, 0],
      [0, 0],
      2,
      0,
    ],
    ["no unknowns", [[], []], [3, 4], [], 0, 5],
    ["no equations", { rows: 0, cols: 2, data: [] }, [], [0, 0], 0, 0],
  ])("solves %s", (_, A, b, x, rank, residualNorm) => {
    const result = lstsq(A, b, { backend });
    expect(distance(result.x, x)).toBeLessThan(2e-14);
    expect(result).toMatchObject({ rank, backend, residualNorm: expect.closeTo(residualNorm, 13) });
  });

  it("finds the rank, the least residual and the shortest x of any shape", () => {
    const size = fc.integer({ min: 1, max: 30 });
    const holds = fc.property(size, size, fc.nat(), (rows, cols, seed) => {
      const least = Math.min(rows, cols);
      const rank = 1 + (seed % least);
      const values = Array.from({ length: least }, (_, k) => (k < rank ? 10 ** (-k / 15) : 0));
      const A = withSingularValues(rows, cols, values, seed);
      const [At, b] = [transposed(A), gaussianVector(rows, seed)];
      const result = lstsq(A, b, { backend });
      const r = minus(b, multiply(A, result.x));
      expect(result.rank).toBe(rank);
      expect(norm(multiply(At, r))).toBeLessThan(1e-12);
      expect(result.residualNorm).toBeCloseTo(norm(r), 11);
      // The shortest solution is the one in the range of Aᵀ.
      const shortest = multiply(At, b);
      expect(distance(lstsq(A, multiply(A, shortest), { backend }).x, shortest)).toBeLessThan(
        1e-12,
      );
    });
    fc.assert(holds, { seed: 1, numRuns: 100 });
  });

  it("has an error of uκ, not uκ², on a consistent system", () => {
    const [A, x] = [logscaled(400, 12, 1e10), gaussianVector(12)];
    const result = lstsq(A, multiply(A, x), { backend });
    expect(result.rank).toBe(12);
    expect(distance(result.x, x)).toBeLessThan(1e-5);
  });

  it("sees the rank of Kahan's matrix, which column pivoting misses", () => {
    // The columns shrink a little, so that rounding cannot change the pivots' order.
    const A = mapped(kahan(100), (x, _, j) => x * (1 - 1e-10 * j));
    const shortest = multiply(transposed(A), gaussianVector(100));
    const { x, rank } = lstsq(A, multiply(A, shortest), { backend });
    expect(rank).toBe(99);
    expect(distance(x, shortest)).toBeLessThan(1e-10);
  });

  it("cuts the singular values at rcond", () => {
    const A = withSingularValues(20, 4, [1, 1e-3, 1e-6, 1e-9]);
    const ranks = [0, 1e-10, 1e-8, 1e-5, 1e-2, 2].map(
      (rcond) => lstsq(A, gaussianVector(20), { backend, rcond }).rank,
    );
    expect(ranks).toEqual([4, 4, 3, 2, 1, 0]);
    expect(
      lstsq(
        [
          [1, 0],
          [0, 0],
        ],
        [1, 1],
        { backend, rcond: 0 },
      ),
    ).toMatchObject({ rank: 1, residualNorm: 1 });
  });

  it.each([
    [1e300, 1e300],
    [1e-300, 1e-300],
    [1e150, 1e-150],
    [1e-150, 1e150],
    [1, 1e-300],
    [2 ** 1023 * 0.99, 2 ** 1021],
    [2 ** -1070, 2 ** -1070],
    [2 ** -1070, 2 ** -70],
  ])("does not depend on scale: A times %s, b times %s", (a, b) => {
    const result = lstsq(
      mapped(line, (x) => x * a),
      offLine.map((x) => x * b),
      { backend },
    );
    expect(result.rank).toBe(2);
    expect(
      distance(
        result.x.map((x) => x / (b / a)),
        [1, 2],
      ),
    ).toBeLessThan(1e-14);
    expect(Math.abs(result.residualNorm - Math.sqrt(6) * b)).toBeLessThanOrEqual(1e-14 * b);
  });

  it("gives an x that fits although ‖b‖/‖A‖ does not, and refuses one that does not fit", () => {
    const A = [[1e-200], [0]];
    expect(lstsq(A, [1e100, 1e120], { backend }).x[0] / 1e300).toBeCloseTo(1, 14);
    expect([...lstsq([[1e-300], [0]], [0, 1e300], { backend }).x]).toEqual([0]);
    expect(() => lstsq(A, [1e200, 0], { backend })).toThrow(
      "the solution is too large for float64",
    );
  });

  it("works in float32, where the rank is judged more coarsely", () => {
    const { x } = lstsq(line, offLine, { backend, precision: "float32" });
    expect(x).toBeInstanceOf(Float32Array);
    expect(distance(x, [1, 2])).toBeLessThan(2e-6);
    const [A, b] = [withSingularValues(20, 3, [1, 0.1, 1e-9]), gaussianVector(20)];
    expect(
      ["float32", "float64"].map((precision) => lstsq(A, b, { backend, precision }).rank),
    ).toEqual([2, 3]);
  });

  it("takes sparse input, and changes neither A nor b", () => {
    const [A, b] = [gaussian(30, 4), gaussianVector(30)];
    expect(lstsq(fromDense(A), b, { backend })).toEqual(lstsq(A, b, { backend }));
    expect([A, b]).toEqual([gaussian(30, 4), gaussianVector(30)]);
  });
});

describe("lstsq on complex data", () => {
  const column = (data) => ({ rows: data.length / 2, cols: 1, data, field: "complex" });

  it("conjugates", () => {
    const A = complexOf(
      fromRows([
        [1, 2, 0],
        [0, 0, 1],
        [1, 0, 2],
      ]),
      fromRows([
        [1, 0, 0],
        [0, 3, 0],
        [0, 0, -1],
      ]),
    );
    const { x, field } = lstsq(A, column([1, 3, -2, -1, 2, -3]));
    expect(field).toBe("complex");
    expect(distance(x, [1, 0, 0, 1, 1, -1])).toBeLessThan(1e-14);
  });

  it("gives the shortest x when one column is i times another", () => {
    const A = complexOf(
      fromRows([
        [1, 0],
        [0, -1],
      ]),
      fromRows([
        [0, 1],
        [1, 0],
      ]),
    );
    const { x, rank, residualNorm } = lstsq(A, [4, 0]);
    expect(rank).toBe(1);
    expect(distance([...x, residualNorm], [1, 0, 0, -1, Math.sqrt(8)])).toBeLessThan(1e-14);
  });

  it("takes a complex b for a real A", () => {
    expect(distance(lstsq(line, column([2, 1, 1, 1, 6, 1])).x, [1, 1, 2, 0])).toBeLessThan(1e-14);
  });
});

describeWithData("lstsq on matrices from the Harwell-Boeing collection", () => {
  it.each(["illc1033", "well1850"])(
    "leaves a residual orthogonal to the columns of %s",
    async (name) => {
      const A = toDense(await readMatrix(dataPath("matrices", `${name}.mtx.gz`)));
      const b = gaussianVector(A.rows);
      const { x, rank, residualNorm } = lstsq(A, b);
      const r = minus(b, multiply(A, x));
      expect(rank).toBe(A.cols);
      expect(norm(multiply(transposed(A), r))).toBeLessThan(1e-14 * (norm(x) + norm(r)));
      expect(residualNorm / norm(r)).toBeCloseTo(1, 10);
    },
  );
});
