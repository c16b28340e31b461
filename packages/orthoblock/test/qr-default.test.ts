import { gaussian, generate, laplacian, logscaled } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { fromDense, toDense } from "@orthoblock/sparse";
import { BreakdownError, qr } from "orthoblock";
import {
  at,
  complexOf,
  dataPath,
  describeWithData,
  distance,
  fromRows,
  mapped,
  matrixOf,
  orthogonalityError,
  twoNorm,
} from "test-support";
import { describe, expect, it } from "vitest";
import { BACKENDS, BOUND, expectAccurate } from "./qr-support.js";

const G = gaussian(300, 10);
const illConditioned = logscaled(300, 10, 1e12);
const times = (X, factor) => mapped(X, (x) => x * factor);

const HARD = {
  "the zero matrix": times(G, 0),
  "a zero first column": mapped(G, (x, _, j) => (j === 0 ? 0 : x)),
  "a zero last column": mapped(G, (x, _, j) => (j === 9 ? 0 : x)),
  "a repeated column": mapped(G, (_, i, j) => at(G, i, j === 6 ? 2 : j)),
  "one column ten times": mapped(G, (_, i) => at(G, i, 0)),
  "constant columns": mapped(G, (_, __, j) => 0.1 * (j + 1)),
  "two constant columns among others": mapped(G, (x, _, j) => (j % 5 === 0 ? 0.3 : x)),
  "a large common mean": mapped(G, (x) => 1e9 + x),
  "one row": mapped(G, (x, i) => (i === 150 ? x : 0)),
  "one entry": mapped(G, (_, i, j) => (i === 299 && j === 4 ? -2 : 0)),
  "minus the identity": mapped(G, (_, i, j) => (i === j ? -1 : 0)),
  "negative zeros": times(mapped(G, Math.abs), -0),
  "graded rows": mapped(G, (x, i) => x * 10 ** (-i / 10)),
  "rows graded upwards": mapped(G, (x, i) => x * 10 ** (Math.min(i - 290, 0) * 3 + i / 100)),
  "graded columns": mapped(G, (x, _, j) => x * 10 ** (25 - 5 * j)),
};

const EXTREME = {
  "entries near 1e300": times(illConditioned, 1e300),
  "entries near 1e-300": times(G, 1e-300),
  "ill-conditioned entries near 1e-300": times(illConditioned, 1e-299),
  "entries whose squares just overflow": times(G, 1e153),
  "entries whose squares are subnormal": times(G, 1e-160),
  "columns from 1e300 to 1e-300": mapped(
    illConditioned,
    (x, _, j) => x * 10 ** (300 - (600 * j) / 9),
  ),
  "rows from 1e300 to 1e-300": mapped(G, (x, i) => x * 10 ** (300 - 2 * i)),
  "one huge row over tiny ones": mapped(G, (x, i) => x * (i === 0 ? 1e300 : 1e-300)),
  "a row of ones over subnormals": mapped(G, (x, i) => (i === 0 ? 1 : x * 1e-320)),
  "columns of norm near the largest number": times(logscaled(300, 10, 1), 1.7e308),
  "a wide matrix near 1e300": times(gaussian(5, 12), 1e300),
  "a wide matrix near 1e-300": times(gaussian(5, 12), 1e-300),
};

describe.each(BACKENDS)("the default qr on %s", (backend) => {
  it.each([0, 2, 4, 6, 7, 7.5, 8, 9, 10, 12, 13, 14, 15, 16])(
    "is accurate at κ = 1e%s",
    (power) => {
      for (const [rows, cols] of [
        [1000, 20],
        [61, 20],
        [30, 2],
        [25, 25],
      ]) {
        const X = logscaled(rows, cols, 10 ** power, rows);
        expectAccurate(X, qr(X, { backend }));
      }
    },
  );

  it.each(Object.entries({ ...HARD, ...EXTREME }))("is accurate on %s", (_, X) => {
    const before = X.data.slice();
    expectAccurate(X, qr(X, { backend }));
    // These are too small for auto to sketch unasked.
    expectAccurate(X, qr(X, { backend, sketchSize: 100 }));
    expect(X.data).toEqual(before);
  });

  it.each(Object.entries(HARD))("is accurate in float32 on %s", (_, X) => {
    const result = qr(X, { backend, precision: "float32" });
    expect(result.Q.data).toBeInstanceOf(Float32Array);
    expectAccurate(X, result, BOUND.float32);
  });

  it.each([0, 2, 3, 4, 6, 9])(
    "is accurate in float32 at κ = 1e%s, near both ends of its range",
    (power) => {
      for (const scale of [1, 1e37, 1e-33]) {
        const X = times(logscaled(500, 12, 10 ** power), scale);
        expectAccurate(X, qr(X, { backend, precision: "float32" }), BOUND.float32);
      }
    },
  );

  it.each([
    "glued-blocks",
    "glued-panels:rows=400,cols=60",
    "piled",
    "laeuchli",
    "laeuchli:eta=1e-8",
    "stewart",
    "stewart-extreme",
    "monomial-blocks",
    "monomial-sequence",
    "rank-deficient",
    "hilbert",
    "wave:rows=500,cols=100",
    "kahan",
    "golub-klema-stewart",
    "near-rank-one:rows=500",
    "one-small-singular-value",
    "small-pivot:rho=1e-13",
  ])("is accurate on the gallery's %s", (name) => {
    const X = generate(name);
    expectAccurate(X, qr(X, { backend }));
    if (backend === "wasm") expectAccurate(X, qr(X, { sketchSize: 8 * X.cols }));
  });

  // The Gram matrix rounds to exactly TᵀT, so Cholesky succeeds with pivots of 1, but XT⁻¹ is huge.
  it.each([30, 45, 60])("distrusts a Cholesky factor of order %i with a huge inverse", (cols) => {
    const X = mapped(gaussian(4 * cols, cols), (x, i, j) =>
      i >= cols ? 1e-10 * x : i === j ? 1 : i < j ? -1 : 0,
    );
    expectAccurate(X, qr(X, { backend }));
  });

  // Rounding errors of like terms do not cancel, so a long plain sum would lose five digits.
  it.each([
    ["a constant column", 1, () => 0.1],
    ["an intercept and indicator columns", 4, (i, j) => (j === 0 || i % 3 === j - 1 ? 0.7 : 0)],
    ["nearly equal periodic columns", 3, (i, j) => 1 / 3 + (i % 4 === j ? 1e-7 : 0)],
  ])("is accurate on 300000 rows of %s", (_, cols, entry) => {
    const X = matrixOf(300_000, cols, entry);
    expectAccurate(X, qr(X, { backend }));
    if (backend === "wasm") expectAccurate(X, qr(X, { sketch: "sparse-sign" }));
  });

  it("keeps Q orthonormal on subnormal entries, and R as near as subnormals can be", () => {
    const whole = mapped(G, (x) => Math.round(1000 * x));
    const { Q, R } = qr(times(whole, Number.MIN_VALUE), { backend });
    const exact = qr(whole, { backend });
    expect(orthogonalityError(Q)).toBeLessThan(1e-14);
    expect(distance(Q.data, exact.Q.data)).toBeLessThan(1e-14);
    expect(
      distance(
        R.data.map((x) => x / Number.MIN_VALUE),
        exact.R.data,
      ),
    ).toBeLessThanOrEqual(0.5);
  });

  it.each([
    [1, 1],
    [1, 6],
    [6, 1],
    [7, 8],
    [20, 300],
    [130, 130],
  ])("factors a %i×%i matrix", (rows, cols) => {
    const X = gaussian(rows, cols);
    expectAccurate(X, qr(X, { backend }));
    const startsWithZeros = mapped(X, (x, _, j) => (j < rows - 1 ? 0 : x));
    expectAccurate(startsWithZeros, qr(startsWithZeros, { backend }));
  });

  it.each([
    [0, 0],
    [4, 0],
    [0, 4],
  ])("gives empty factors of a %i×%i matrix", (rows, cols) => {
    const { Q, R } = qr({ rows, cols, data: [] }, { backend });
    expect(Q).toEqual({ rows, cols: 0, data: new Float64Array() });
    expect(R).toEqual({ rows: 0, cols, data: new Float64Array() });
  });

  it("takes rows, sparse matrices and any array of numbers alike", () => {
    const X = toDense(laplacian(3));
    const rows = Array.from({ length: 9 }, (_, i) =>
      Array.from({ length: 9 }, (_, j) => at(X, i, j)),
    );
    const forms = [
      rows,
      rows.map((row) => Int8Array.from(row)),
      laplacian(3),
      { ...X, data: [...X.data] },
      { ...X, data: Float32Array.from(X.data) },
    ];
    for (const form of forms) expect(qr(form, { backend })).toEqual(qr(X, { backend }));
  });

  it("sums the duplicates of an unsorted sparse row", () => {
    const A = { rows: 2, cols: 2, indptr: [0, 3, 4], indices: [1, 0, 1, 0], data: [1, 3, 1, 4] };
    expect(qr(A, { backend })).toEqual(
      qr(
        [
          [3, 2],
          [4, 0],
        ],
        { backend },
      ),
    );
  });

  it("spends little on easy input", () => {
    const [orthonormal, moderate] = [1, 1e5].map((kappa) =>
      qr(logscaled(500, 10, kappa), { backend }),
    );
    expect(orthonormal).toMatchObject({ method: "cholqr", reductions: 1, backend });
    expect(moderate).toMatchObject({ method: "cholqr+cholqr", reductions: 2, backend });
  });
});

describe("the default qr on complex matrices", () => {
  const twisted = (X) =>
    complexOf(
      mapped(X, (x, i, j) => x * Math.cos(i + j * j)),
      mapped(X, (x, i, j) => x * Math.sin(i + j * j)),
    );
  const graded = [1, 1e5, 1e8, 1e12, 1e16].map((kappa) => [
    `κ = ${kappa}`,
    logscaled(100, 8, kappa),
  ]);

  it.each([...graded, ...Object.entries({ ...HARD, ...EXTREME })])(
    "is accurate on %s",
    (_, real) => {
      const X = twisted(real);
      const result = qr(X);
      expect([result.Q.field, result.R.field]).toEqual(["complex", "complex"]);
      expectAccurate(X, result);
    },
  );

  it("takes sparse input and float32", () => {
    const X = complexOf(G, illConditioned);
    expectAccurate(X, qr(fromDense(X), { precision: "float32" }), BOUND.float32);
  });
});

describe.each(BACKENDS)("cases that other libraries got wrong, on %s", (backend) => {
  const expectClose = (M, rows, tolerance = 4e-15) =>
    expect(distance(M.data, fromRows(rows).data)).toBeLessThan(tolerance);

  describe.each([
    "auto",
    "houseqr",
    "tsqr",
    "cgs",
    "mgs",
    "cgs-iro",
    "cholqr",
    "cholqr2",
    "sh-cholqr-roro",
  ])("%s", (muscle) => {
    it.each([1, 1e200, 1e-200])("squares no entry of size %s", (c) => {
      const { Q, R } = qr(
        times(
          fromRows([
            [1, 3],
            [2, 0],
            [2, 3],
          ]),
          c,
        ),
        { backend, muscle },
      );
      expectClose(times(Q, 3), [
        [1, 2],
        [2, -2],
        [2, 1],
      ]);
      expectClose(times(R, 1 / c), [
        [3, 3],
        [0, 3],
      ]);
    });

    it("takes a zero leading entry", () => {
      const { Q, R } = qr(
        [
          [0, 1],
          [3, 0],
          [4, 5],
        ],
        { backend, muscle },
      );
      expectClose(R, [
        [5, 4],
        [0, Math.sqrt(10)],
      ]);
      expect(distance(Q.data.subarray(0, 3), [0, 0.6, 0.8])).toBeLessThan(1e-15);
    });

    it("takes a wide matrix", () => {
      expectClose(
        qr(
          [
            [3, 1, 2],
            [4, 3, 1],
          ],
          { backend, muscle },
        ).R,
        [
          [5, 3, 2],
          [0, 1, -1],
        ],
        1e-14,
      );
    });
  });

  it("factors a matrix of full rank whose Gram matrix rounds to all ones", () => {
    const X = [
      [1, 1],
      [1e-9, 0],
      [0, 1e-9],
    ];
    expectClose(
      qr(X, { backend }).R,
      [
        [1, 1],
        [0, Math.SQRT2 * 1e-9],
      ],
      1e-22,
    );
    const cholesky = () => qr(X, { backend, muscle: "cholqr" });
    expect(cholesky).toThrow(BreakdownError);
    expect(cholesky).toThrow(
      expect.objectContaining({ method: "cholqr", column: 1, reductions: 1 }),
    );
  });

  it("completes Q past a zero or a repeated column", () => {
    const [zero, repeated] = [
      fromRows([
        [0, 1],
        [0, 2],
        [0, 2],
      ]),
      fromRows([
        [1, 1],
        [2, 2],
        [2, 2],
      ]),
    ];
    for (const X of [zero, repeated]) expectAccurate(X, qr(X, { backend }));
    const { R } = qr(zero, { backend });
    expect(R.data[0]).toBe(0);
    expect(twoNorm(R)).toBeCloseTo(3, 14);
    expectClose(qr(repeated, { backend }).R, [
      [3, 3],
      [0, 0],
    ]);
  });

  it("leaves a rounding error on the diagonal for a dependent column", () => {
    const { R } = qr(
      [
        [1, 0.1, 1.1],
        [2, 0.7, 2.7],
        [3, 0.2, 3.2],
        [4, 0.9, 4.9],
      ],
      { backend },
    );
    expect(distance([at(R, 0, 0), at(R, 1, 1)], [5.477226, 0.51672])).toBeLessThan(1e-6);
    expect(at(R, 2, 2)).toBeLessThan(4e-15);
  });
});

describeWithData(
  "the default qr on least-squares matrices from the Harwell-Boeing collection",
  () => {
    it.each(["illc1033", "well1850"])("is accurate on %s", async (name) => {
      const A = await readMatrix(dataPath("matrices", `${name}.mtx.gz`));
      expectAccurate(toDense(A), qr(A));
    });
  },
);
