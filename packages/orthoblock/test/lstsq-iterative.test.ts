import { Random } from "@orthoblock/core";
import { gaussianVector } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { nativeAvailable } from "@orthoblock/native";
import { fromDense, toDense } from "@orthoblock/sparse";
import fc from "fast-check";
import { fromTriplets, lstsq } from "orthoblock";
import { dataPath, describeWithData } from "test-support";
import { describe, expect, it } from "vitest";

/** `each` random entries a row, with column j times `scaleOf(j)`. */
function sparse(rows, cols, each, { seed = 1, field = "real", scaleOf = (_: number) => 1 } = {}) {
  const [random, parts] = [new Random(seed), field === "real" ? 1 : 2];
  const indptr = Int32Array.from({ length: rows + 1 }, (_, i) => i * each);
  const indices = Int32Array.from({ length: rows * each }, (_, k) => random.uniform(k) * cols);
  const data = Float64Array.from(
    { length: parts * indices.length },
    (_, k) => random.normal(indices.length + k) * scaleOf(indices[Math.floor(k / parts)]),
  );
  return { rows, cols, indptr, indices, data, field };
}

function byProducts({ rows, cols, indptr, indices, data }) {
  const each = (visit) => {
    for (let i = 0; i < rows; i++)
      for (let k = indptr[i]; k < indptr[i + 1]; k++) visit(i, indices[k], data[k]);
  };
  return {
    rows,
    cols,
    apply: (x, out) => each((i, j, a) => (out[i] += a * x[j])),
    applyAdjoint: (y, out) => each((i, j, a) => (out[j] += a * y[i])),
  };
}

const norm = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
const error = (x, exact) => norm(Float64Array.from(exact, (e, k) => x[k] - e)) / norm(exact);

function normalResidual(matrix, b, x) {
  const A = byProducts(matrix);
  const [r, s, first] = [A.rows, A.cols, A.cols].map((length) => new Float64Array(length));
  A.apply(x, r);
  A.applyAdjoint(
    r.map((value, i) => b[i] - value),
    s,
  );
  A.applyAdjoint(b, first);
  return norm(s) / norm(first);
}

describe.each(["lsmr", "lsqr"])("%s", (method) => {
  const backends = ["js", "wasm", ...(nativeAvailable() ? ["native"] : [])];

  it("finds what the factorization does: tall, wide, deficient, complex and damped", () =>
    fc.assert(
      fc.property(
        fc.record({
          shape: fc.constantFrom([90, 20], [20, 70], [700, 1], [1, 9], [12, 40]),
          each: fc.constantFrom(1, 4),
          field: fc.constantFrom("real", "complex"),
          damping: fc.constantFrom(0, 0, 0.3, 20),
          backend: fc.constantFrom(...backends),
          seed: fc.nat(1000),
        }),
        ({ shape: [rows, cols], each, field, damping, backend, seed }) => {
          const [A, b] = [sparse(rows, cols, each, { seed, field }), gaussianVector(rows, seed)];
          const exact = lstsq(A, b, { method: "qr", damping });
          const found = lstsq(A, b, { method, damping, backend, rtol: 1e-13 });
          expect(found).toMatchObject({ converged: true, method, field, rank: Number.NaN });
          expect(error(found.x, exact.x)).toBeLessThan(1e-8);
          expect(Math.abs(found.residualNorm - exact.residualNorm)).toBeLessThan(1e-8 * norm(b));
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  const [A, b] = [sparse(600, 60, 4), gaussianVector(600)];
  const exact = lstsq(A, b).x;

  it("reports the true residual, and takes the same steps on functions", () => {
    const [stored, free] = [A, byProducts(A)].map((form) => lstsq(form, b, { method, rtol: 1e-5 }));
    expect(free.normalResidual / normalResidual(A, b, free.x)).toBeCloseTo(1, 6);
    expect(free.normalResidual).toBeLessThanOrEqual(1e-5);
    expect(free.history.at(-1) / free.normalResidual).toBeCloseTo(1, 4);
    expect(Math.abs(stored.iterations - free.iterations)).toBeLessThanOrEqual(1);
  });

  it.each([
    [1e-200, 1e-200],
    [1e200, 1e200],
    [1e-150, 1e150],
    [1e150, 1e-150],
  ])("is blind to a scale of %d in A and %d in b", (inA, inB) => {
    const scaled = { ...A, data: A.data.map((value) => value * inA) };
    const { x, converged } = lstsq(
      scaled,
      b.map((value) => value * inB),
      { method },
    );
    expect(converged).toBe(true);
    expect(
      error(
        x.map((value) => (value * inA) / inB),
        exact,
      ),
    ).toBeLessThan(1e-7);
  });

  it.each([
    ["float32", 1e-3],
    ["double-double", 1e-7],
  ])("meets its default tolerance in %s", (precision, most) => {
    const { x, converged } = lstsq(A, b, { method, precision });
    expect([converged, error(x, exact) < most]).toEqual([true, true]);
  });

  it("does not call small columns solved, and a preconditioner solves them", () => {
    const scaleOf = (j) => 10 ** (-j / 4);
    const graded = sparse(600, 60, 4, { scaleOf });
    const plain = lstsq(graded, b, { method, maxIterations: 200 });
    expect(plain).toMatchObject({ converged: false, reason: "iteration-limit", iterations: 200 });
    const indices = [...exact.keys()];
    const N = fromTriplets({
      ...{ rows: 60, cols: 60, row: indices, col: indices },
      data: indices.map((j) => 1 / scaleOf(j)),
    });
    for (const preconditioner of ["column-norms", N, byProducts(N)]) {
      const { x, converged, iterations } = lstsq(graded, b, { method, preconditioner });
      expect([converged, iterations < 30]).toEqual([true, true]);
      expect(
        error(
          x.map((value, j) => value * scaleOf(j)),
          exact,
        ),
      ).toBeLessThan(1e-7);
    }
  });

  it("damps x, and not its preconditioned form", () => {
    const found = lstsq(A, b, { method, damping: 3, preconditioner: "column-norms", rtol: 1e-12 });
    expect(error(found.x, lstsq(A, b, { damping: 3 }).x)).toBeLessThan(1e-11);
  });

  it("ends at once on b = 0, on A = 0, and on a b that is orthogonal to A", () => {
    const r = new Float64Array(600);
    byProducts(A).apply(exact, r);
    const zero = { ...A, data: A.data.map(() => 0) };
    const cases = [
      [A, b.map(() => 0)],
      [zero, b],
      [A, r.map((value, i) => b[i] - value)],
    ];
    for (const [matrix, column] of cases) {
      const { x, converged, iterations } = lstsq(matrix, column, { method });
      expect([converged, norm(x) < 1e-14, iterations < 5]).toEqual([true, true, true]);
    }
  });

  it("says why it fell short, and returns nothing worse than zero", () => {
    const free = byProducts(A);
    const stopped = lstsq(A, b, { method, onIteration: (s) => s.iteration === 3 && s.stop() });
    expect(stopped).toMatchObject({ converged: false, reason: "stopped", iterations: 3 });
    const wrong = lstsq({ ...free, apply: byProducts(sparse(600, 60, 4, { seed: 2 })).apply }, b, {
      method,
    });
    expect([wrong.converged, wrong.normalResidual <= 1]).toEqual([false, true]);
    expect(wrong.message).toContain("applyAdjoint");
    const broken = lstsq({ ...free, apply: (_, out) => out.fill(Number.NaN) }, b, { method });
    expect([broken.reason, norm(broken.x)]).toEqual(["non-finite", 0]);
  });
});

it("damps a dense problem", () => {
  const { x, residualNorm, rank } = lstsq([[1], [1]], [1, 3], { damping: Math.SQRT2 });
  expect([x[0], residualNorm, rank].map((value) => Number(value.toFixed(13)))).toEqual([1, 2, 1]);
});

describe("the plain call", () => {
  it("iterates on a sparse A that would take 1.6 TB if it were dense, in any units", () => {
    const scaleOf = (j) => 10 ** ((j % 13) - 6);
    const [A, b] = [sparse(1e6, 2e5, 3, { scaleOf }), gaussianVector(1e6)];
    const result = lstsq(A, b);
    expect(result).toMatchObject({
      method: "lsmr",
      converged: true,
      preconditioner: "column-norms",
    });
    expect(result.iterations).toBeLessThan(80);
    expect(normalResidual(A, b, result.x)).toBeLessThanOrEqual(1e-8);
  });

  it("gives the shortest x of a large deficient A whose columns differ in length", () => {
    const [rows, groups] = [60_000, 5000];
    const indptr = Int32Array.from({ length: rows + 1 }, (_, i) => 2 * i);
    const indices = Int32Array.from(
      { length: 2 * rows },
      (_, k) => k % 2 && 1 + ((k >> 1) % groups),
    );
    const A = { rows, cols: groups + 1, indptr, indices, data: new Float64Array(2 * rows).fill(1) };
    const { x, method } = lstsq(A, new Float64Array(rows).fill(groups + 1));
    expect([method, error(x, [groups, ...Array(groups).fill(1)]) < 1e-9]).toEqual(["lsmr", true]);
  });

  it("factors a small sparse A, and iterates on functions", () => {
    const [A, b] = [sparse(50, 5, 3), gaussianVector(50)];
    expect(lstsq(A, b)).toMatchObject({ method: "qr", rank: 5, converged: true });
    expect(lstsq(byProducts(A), b)).toMatchObject({ method: "lsmr", converged: true });
  });
});

it.each([
  [() => 0, {}, "give { rows, cols, apply, applyAdjoint }"],
  [{ rows: 1, cols: 1, apply: (x) => x }, {}, "and with its adjoint"],
  [
    { rows: 1, cols: 2, apply: (x) => x, applyAdjoint: (y) => y },
    {},
    "1 numbers for a vector of 2",
  ],
  [{ rows: 1, cols: 1, apply: (x) => x, applyAdjoint: (y) => y }, { method: "qr" }, "the entries"],
  [[[1]], { method: "lsmr", rcond: 0 }, "lsmr does not take rcond"],
  [[[1]], { method: "qr", rtol: 0 }, "qr does not take rtol"],
  [[[1]], { method: "lsmt" }, "lsmr"],
  [[[1]], { damping: -1 }, "damping must be"],
  [[[1]], { preconditioner: [[1, 2]] }, "must be 1×1"],
  [[[Number.NaN]], { method: "lsqr" }, "not finite"],
])("refuses bad input: %#", (A, options, message) =>
  expect(() => lstsq(A, [1], options)).toThrow(message),
);

describeWithData("on matrices from the Harwell-Boeing collection", () => {
  it.each(["illc1033", "well1850"])("LSMR solves %s", async (name) => {
    const A = fromDense(toDense(await readMatrix(dataPath("matrices", `${name}.mtx.gz`))));
    const b = gaussianVector(A.rows);
    const { x, converged } = lstsq(A, b, { method: "lsmr", rtol: 1e-11 });
    expect([converged, error(x, lstsq(A, b).x) < 1e-5]).toEqual([true, true]);
  });
});
