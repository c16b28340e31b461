import { gaussian, logscaled } from "@orthoblock/gallery";
import { allocate, BreakdownError, InputError, qr } from "orthoblock";
import { complexOf } from "test-support";
import { describe, expect, it } from "vitest";
import { BACKENDS, BOUND, expectAccurate } from "./qr-support.js";

function allocated(X, options) {
  const Y = allocate(X.rows, X.cols, options);
  Y.data.set(X.data);
  return Y;
}

describe.each(BACKENDS)("qr with overwrite on %s", (backend) => {
  const overwriting = { backend, overwrite: true };

  it.each([1e3, 1e10, 1e16])("turns an allocated matrix of κ = %s into Q", (kappa) => {
    const X = logscaled(1001, 7, kappa);
    const Y = allocated(X, { backend });
    const result = qr(Y, overwriting);
    expect(result.Q).toBe(Y);
    expectAccurate(X, result);
    Y.release();
  });

  it("works on a matrix that the other back end allocated", () => {
    const X = gaussian(50, 4);
    const Y = allocated(X, { backend: BACKENDS.find((other) => other !== backend) });
    expectAccurate(X, { ...qr(Y, overwriting), Q: Y });
    Y.release();
  });

  it("writes Q into a view, and nothing around it", () => {
    const X = gaussian(9, 3);
    const memory = new Float64Array(29).fill(7);
    memory.set(X.data, 1);
    const view = { ...X, data: memory.subarray(1, 28) };
    expectAccurate(X, { ...qr(view, overwriting), Q: view });
    expect([memory[0], memory[28]]).toEqual([7, 7]);
  });

  it("follows the precision of the array", () => {
    const X = gaussian(200, 5);
    const Y = allocated(X, { backend, precision: "float32" });
    const result = qr(Y, overwriting);
    expect(result.R.data).toBeInstanceOf(Float32Array);
    expectAccurate(X, { ...result, Q: Y }, BOUND.float32);
    Y.release();
  });

  it("leaves an array of another precision alone", () => {
    const X = gaussian(20, 3);
    expectAccurate(X, qr(X, { ...overwriting, precision: "float32" }), BOUND.float32);
    expect(X).toEqual(gaussian(20, 3));
  });

  it("puts the Q of a wide matrix in its leading columns", () => {
    const X = gaussian(4, 9);
    const Y = allocated(X, { backend });
    const result = qr(Y, overwriting);
    expectAccurate(X, result);
    expect(Y.data.subarray(0, 16)).toEqual(result.Q.data);
    Y.release();
  });

  it("changes nothing without overwrite, and gives results that outlive the matrix", () => {
    const X = gaussian(100, 5);
    const Y = allocated(X, { backend });
    const result = qr(Y, { backend });
    expect(Y.data).toEqual(X.data);
    Y.release();
    qr(gaussian(100, 5, 1), { backend });
    expectAccurate(X, result);
    for (const { data } of [result.Q, result.R])
      expect(data.buffer.byteLength).toBe(data.byteLength);
  });

  it.each([{}, { muscle: "mgs" }])(
    "changes nothing when it refuses an entry, with %o",
    (method) => {
      const X = gaussian(100, 5);
      X.data[499] = Number.NaN;
      const Y = allocated(X, { backend });
      expect(() => qr(Y, { ...overwriting, ...method })).toThrow("NaN in row 100, column 5");
      expect(Y.data).toEqual(X.data);
      Y.release();
    },
  );

  it("keeps an ordinary array through a breakdown", () => {
    const X = { rows: 3, cols: 2, data: Float64Array.of(1, 2, 2, 0, 0, 0) };
    expect(() => qr(X, { ...overwriting, muscle: "cholqr" })).toThrow(BreakdownError);
    expect([...X.data]).toEqual([1, 2, 2, 0, 0, 0]);
  });

  it("hands out zeros, also from memory that was used, and refuses it once released", () => {
    allocated(gaussian(64, 4), { backend }).release();
    const Y = allocate(64, 4, { backend });
    expect(Y.data).toEqual(new Float64Array(256));
    Y.release();
    Y.release();
    expect(() => qr(Y, overwriting)).toThrow(InputError);
    expect(() => Y.data).toThrow("released");
  });
});

it("qr overwrites a complex matrix", () => {
  const X = complexOf(gaussian(30, 3), gaussian(30, 3, 1));
  const Y = structuredClone(X);
  expectAccurate(X, { ...qr(Y, { overwrite: true }), Q: Y });
});

it.each([1e5, 1e16])("qr gives the same bits on 1, 2 and 3 threads at κ = %s", (kappa) => {
  const X = logscaled(40_000, 12, kappa);
  const [one, ...others] = [1, 2, 3].map((threads) =>
    Buffer.from(qr(X, { threads }).Q.data.buffer),
  );
  expect(others.map((bytes) => bytes.equals(one))).toEqual([true, true]);
});
