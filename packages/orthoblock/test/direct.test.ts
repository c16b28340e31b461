import { readdirSync } from "node:fs";
import { type CsrMatrix, InputError, MemoryError, partsOf } from "@orthoblock/core";
import { luWith, NotPositiveDefiniteError, SingularMatrixError } from "@orthoblock/direct";
import {
  graphLaplacian,
  helmholtz,
  laplacian,
  recirculatingConvection,
  stokes,
  undampedHelmholtz,
} from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { scaled } from "@orthoblock/sparse";
import { solve } from "orthoblock";
import { dataPath, describeWithData } from "test-support";
import { describe, expect, it } from "vitest";
import { Draws } from "../../kernels/test/draws.js";
import { factorizationFor } from "../src/solve/direct.js";

const method = "direct";
const random = (count: number) => new Draws(count).numbers(count);

function times({ rows, indptr, indices, data, field }: CsrMatrix, x: ArrayLike<number>) {
  const parts = partsOf(field);
  const y = new Float64Array(rows * parts);
  for (let i = 0; i < rows; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++)
      for (let p = 0; p < parts; p++)
        for (let q = 0; q < parts; q++)
          y[i * parts + (p ^ q)] +=
            (p & q ? -1 : 1) * data[k * parts + p] * x[indices[k] * parts + q];
  return y;
}

function expectSolved(A: CsrMatrix, b: Float64Array, options = {}) {
  const result = solve(
    A,
    { rows: A.rows, cols: 1, data: b, field: A.field },
    { method, rtol: 1e-9, ...options },
  );
  const r = times(A, result.x).map((y, i) => y - b[i]);
  expect(result).toMatchObject({ converged: true, method });
  expect(Math.hypot(...r)).toBeLessThan(1e-8 * Math.hypot(...b));
  return result;
}

const inRange = (A: CsrMatrix) => times(A, random(A.rows * partsOf(A.field)));

describe("solve by the method direct", () => {
  const matrices = {
    indefinite: undampedHelmholtz(40),
    "saddle-point": stokes(24),
    "singular saddle-point": stokes(24, 0),
    semidefinite: graphLaplacian(900),
    "complex symmetric": helmholtz(30),
    unsymmetric: recirculatingConvection(40),
  };
  it.each(Object.entries(matrices))("takes one iteration on a %s matrix", (_, A) => {
    for (const backend of ["auto", "wasm", "js"])
      expect(expectSolved(A, inRange(A), { backend })).toMatchObject({
        iterations: 1,
        preconditioner: "lu",
      });
  });

  it.each(Object.entries(matrices))("copes with a badly scaled %s matrix", (_, A) => {
    const scales = random(2 * A.rows).map((x) => 10 ** (12 * x));
    const rowScale = scales.slice(0, A.rows);
    for (const colScale of [rowScale, scales.slice(A.rows)]) {
      const B = scaled(A, { rowScale, colScale });
      const parts = partsOf(A.field);
      const b = inRange(A).map((x, k) => x * rowScale[Math.floor(k / parts)]);
      expect(expectSolved(B, b).iterations).toBeLessThan(4);
    }
  });

  it("is the last rung of the preconditioner auto, and on a large matrix the second", () => {
    const A = stokes(100, 0);
    const result = solve(A, inRange(A), { preconditioner: "auto" });
    expect(result).toMatchObject({ converged: true, iterations: 1, preconditioner: "lu" });
  });

  it("refines float32 factors to float64, and float64 ones to double-double", () => {
    const A = laplacian(30);
    expect(expectSolved(A, random(900), { preconditionerPrecision: "float32" }).iterations).toBe(2);
    const fine = solve(A, random(900), { method, precision: "double-double", rtol: 1e-26 });
    expect(fine).toMatchObject({ converged: true, iterations: 2 });
  });

  it("solves for several columns at once, and a dense matrix", () => {
    const [A, B] = [
      { rows: 200, cols: 200, data: random(40000) },
      { rows: 200, cols: 5, data: random(1000) },
    ];
    const result = solve(A, B, { method });
    expect(result).toMatchObject({ converged: true, iterations: 0 });
    expect(result.relativeResidual).toBeLessThan(1e-11);
  });

  it("takes cholesky, and an order by name or as a list", () => {
    const A = laplacian(12);
    const named = expectSolved(A, random(144), {
      preconditioner: "cholesky:order=nested-dissection",
    });
    expect(named.preconditioner).toBe("cholesky");
    const order = Array.from({ length: 144 }, (_, i) => 143 - i);
    expectSolved(A, random(144), { preconditioner: luWith({ order }) });
    expect(() =>
      expectSolved(A, random(144), { preconditioner: luWith({ order: order.fill(0) }) }),
    ).toThrow("no permutation");
    expect(() => luWith({ order: "best" as never })).toThrow("order must be auto, minimum-degree");
  });

  it("names what it cannot do", () => {
    const run = (A, preconditioner?) => () => solve(A, [1, 2, 3], { method, preconditioner });
    const indefinite = [
      [1, 0, 0],
      [0, -1, 0],
      [0, 0, 1],
    ];
    expect(run(indefinite, "cholesky")).toThrow(NotPositiveDefiniteError);
    expect(run(indefinite, "cholesky")).toThrow("not positive in row 2");
    expect(
      run(
        [
          [2, 1, 0],
          [0, 2, 0],
          [0, 0, 2],
        ],
        "cholesky",
      ),
    ).toThrow("needs a symmetric");
    expect(
      run([
        [1, 1, 0],
        [0, 0, 0],
        [0, 1, 1],
      ]),
    ).toThrow("row 2 (counting from 1) is zero");
    expect(
      run([
        [1, 0, 1],
        [1, 0, 0],
        [0, 0, 1],
      ]),
    ).toThrow("column 2 (counting from 1) is zero");
    expect(run(Array(3).fill([1, 1, 1]))).toThrow(SingularMatrixError);
    expect(run(indefinite, "ilu0")).toThrow("must be lu or cholesky");
    expect(run(() => {})).toThrow(InputError);
    expect(() => factorizationFor({ ranks: {} as never })).toThrow("does not run on ranks");
  });

  it("says that b is out of the range of a singular matrix", () => {
    const A = stokes(8, 0);
    const { converged, message, relativeResidual } = solve(A, new Float64Array(A.rows).fill(1), {
      method,
    });
    expect(converged).toBe(false);
    expect(relativeResidual).toBeLessThanOrEqual(1);
    expect(message).toContain("singular to working precision (1 pivot vanished)");
  });

  it("refuses factors that will not fit before it starts on them", () => {
    // Eliminating the hub first fills the whole matrix.
    const n = 400_000;
    const indptr = Int32Array.from({ length: n + 1 }, (_, i) => (i === 0 ? 0 : n + i - 1));
    const indices = Int32Array.from({ length: 2 * n - 1 }, (_, k) => (k < n ? k : k - n + 1));
    const A = { rows: n, cols: n, indptr, indices, data: new Float64Array(2 * n - 1).fill(1) };
    const preconditioner = luWith({ order: indices.subarray(0, n) });
    const run = () => solve(A, new Float64Array(n).fill(1), { method, preconditioner });
    expect(run).toThrow(MemoryError);
    expect(run).toThrow(/1.60e\+11 entries .* needs 1.16 TiB/);
  });

  describeWithData("on public matrices", () => {
    it("reaches 1e-8 on every square one", async () => {
      for (const file of readdirSync(dataPath("matrices")).filter((name) => name.endsWith(".gz"))) {
        const A = (await readMatrix(dataPath("matrices", file))) as CsrMatrix;
        if (A.rows === A.cols) expect(expectSolved(A, inRange(A)).iterations, file).toBeLessThan(3);
      }
    });
  });
});
