import { gaussian } from "@orthoblock/gallery";
import { allocate, InputError, lstsq, MemoryError, qr } from "orthoblock";
import { describe, expect, it } from "vitest";
import { BACKENDS } from "./qr-support.js";

const X = [
  [1, 2],
  [3, 4],
  [5, 7],
];
const csr = { rows: 2, cols: 2, indptr: [0, 1, 2], indices: [1, 0], data: [1, 2] };

function expectRefusal(call, message, kind = InputError) {
  expect(call).toThrow(kind);
  expect(call).toThrow(message);
  expect(call).toThrow(/^[^\n]{10,200}$/);
}

describe("a malformed matrix", () => {
  it.each([
    [undefined, "X must be { rows, cols, data }, a CSR matrix or an array of rows, got undefined"],
    ["A.mtx", 'got "A.mtx"'],
    [new Float64Array(4), "X must be { rows, cols, data }"],
    [[1, 2, 3], "X[0] must be an array of numbers, got 1"],
    [[[1, 2], [3]], "X[1] has 1 entries, but X[0] has 2"],
    [[[1, "2"]], 'X[0][1] is "2", not a number'],
    [[[1, null]], "X[0][1] is null, not a number"],
    [[new Array(2)], "X[0][0] is undefined, not a number"],
    [{ rows: 2, cols: 2, data: [1, 2, 3] }, "X is 2×2 and needs 4 numbers, but its data has 3"],
    [{ rows: 1, cols: 2, data: [1, 2], field: "complex" }, "needs 4 numbers"],
    [{ rows: 1, cols: 1, data: [1], field: "Complex" }, 'X.field must be "real" or "complex"'],
    [{ rows: -1, cols: -1, data: [1] }, "must be whole numbers, got -1 and -1"],
    [{ rows: 0.5, cols: 2, data: [1] }, "must be whole numbers, got 0.5 and 2"],
    [{ cols: 1, data: [1] }, "got undefined and 1"],
    [{ rows: 1, cols: 1, data: BigInt64Array.of(1n) }, "X.data[0] is 1n, not a number"],
    [{ rows: 1, cols: 1, data: new ArrayBuffer(8) }, "X.data must be an array of numbers"],
    [{ ...csr, indices: [1, 2] }, "indices[1] is 2, and the columns are 0 to 1"],
    [{ ...csr, indptr: [0, 2] }, "indptr has 2 entries, and 2 rows need 3"],
    [{ ...csr, indptr: [0, 3, 2] }, "indptr[2] is 2, after 3"],
    [{ ...csr, indices: undefined }, "X.indices must be an array of numbers"],
    [
      { rows: 2, cols: 1, rowPtr: [0, 1, 2], indices: [0, 0], data: [1, 2] },
      "X has indices but no indptr",
    ],
  ])("is refused: %#", (matrix, message) => expectRefusal(() => qr(matrix), message));

  it("is refused by lstsq under its own name", () => {
    expectRefusal(() => lstsq([[1], []], [1, 2]), "A[1] has 0 entries");
    expectRefusal(() => lstsq(X, [1, 2]), "b has 2 entries, but A has 3 rows");
    expectRefusal(() => lstsq(X), "b must be an array of numbers, got undefined");
    expectRefusal(() => lstsq(X, [[1], 2, [3]]), "b[1] must be an array of numbers, got 2");
    expectRefusal(() => lstsq(X, [[1, 2, 3]]), "b must be one dense column, got a dense 1×3");
    expectRefusal(
      () => lstsq(X, gaussian(3, 2)),
      "b must be one dense column, got a dense 3×2 matrix",
    );
  });
});

describe("a bad option", () => {
  it.each([
    [null, "the options must be an object, got null"],
    ["tsqr", 'the options must be an object, got "tsqr"'],
    [{ blocksize: 4 }, 'unknown option "blocksize"; did you mean "blockSize"?'],
    [{ muscle: "hoseqr" }, 'unknown muscle "hoseqr"; did you mean "houseqr"?'],
    [{ skeleton: "bcgs-piip" }, 'unknown skeleton "bcgs-piip"; did you mean "bcgs-pip"?'],
    [{ muscle: {} }, "muscle must be an id or a muscle object, got an object"],
    [{ backend: "wsam" }, 'unknown backend "wsam"; did you mean "wasm"?'],
    [{ precision: "flaot32" }, 'did you mean "float32"?'],
    [{ skeleton: "bcgs", blockSize: 0 }, "blockSize must be a whole number of at least 1, got 0"],
    [{ threads: 1.5 }, "threads must be a whole number of at least 1, got 1.5"],
    [{ overwrite: "yes" }, 'overwrite must be a boolean, got "yes"'],
  ])("is refused: %o", (options, message) => expectRefusal(() => qr(X, options), message));

  it("is refused by lstsq and allocate", () => {
    for (const rcond of [-1, Number.NaN, "0.1"])
      expectRefusal(() => lstsq(X, [1, 2, 3], { rcond }), "rcond must be");
    expectRefusal(() => allocate(-1, 2), "rows must be a whole number of at least 0, got -1");
    expectRefusal(() => allocate(2), /^cols must be a whole number/);
  });
});

describe.each(BACKENDS)("on %s", (backend) => {
  it.each([Number.NaN, Infinity, -Infinity])("an entry %s is refused with its place", (bad) => {
    for (const [rows, cols] of [
      [1, 2],
      [3, 3],
      [2, 5],
      [101, 7],
    ]) {
      for (const [i, j] of [
        [0, 0],
        [rows - 1, cols - 1],
      ]) {
        const A = gaussian(rows, cols);
        A.data[i + j * rows] = bad;
        const place = `has ${bad} in row ${i + 1}, column ${j + 1} (counting from 1), which is not finite`;
        for (const method of [{}, { muscle: "houseqr" }, { skeleton: "bcgs" }]) {
          expectRefusal(() => qr(A, { backend, ...method }), `X ${place}`);
        }
        expectRefusal(() => lstsq(A, new Float64Array(rows), { backend }), `A ${place}`);
      }
    }
    expectRefusal(() => qr({ ...csr, data: [1, bad] }, { backend }), `${bad} in row 2, column 1`);
    expectRefusal(() => lstsq(X, [1, bad, 3], { backend }), `b has ${bad} in row 2 `);
  });

  it("numbers that the precision cannot hold are refused", () => {
    expectRefusal(
      () => qr([[1], [1e39]], { backend, precision: "float32" }),
      "1e+39 in row 2 (counting from 1), which is too large for float32",
    );
    expectRefusal(
      () => qr([[1.5e308], [1.5e308]], { backend }),
      "an entry of R is too large for float64",
    );
  });

  it("duplicates whose sum overflows are refused", () => {
    const A = { rows: 2, cols: 1, indptr: [0, 0, 2], indices: [0, 0], data: [1e308, 1e308] };
    for (const muscle of ["auto", "cholqr"])
      expectRefusal(() => qr(A, { backend, muscle }), "Infinity in row 2");
  });

  it("a problem too large for memory is refused with its size, and the next call works", () => {
    const huge = { rows: 1e6, cols: 1e6, indptr: new Int32Array(1e6 + 1), indices: [], data: [] };
    expectRefusal(() => qr(huge, { backend }), "7.28 TiB", MemoryError);
    expectRefusal(
      () => lstsq(huge, new Float64Array(1e6), { backend, method: "qr" }),
      "7.28 TiB",
      MemoryError,
    );
    expectRefusal(() => allocate(1e6, 1e6, { backend }), "7.28 TiB", MemoryError);
    expect(qr([[3], [4]], { backend }).R.data[0]).toBe(5);
  });

  it("an error in a callback reaches the caller, and the next call works", () => {
    const onReduction = () => {
      throw new RangeError("stop");
    };
    expect(() => qr(X, { backend, onReduction })).toThrow(RangeError);
    expect(qr([[3], [4]], { backend }).R.data[0]).toBe(5);
  });
});

it("an imaginary part that is not finite is refused with its place", () => {
  const A = { rows: 2, cols: 2, data: [1, 0, 1, 0, 1, Number.NaN, 1, 0], field: "complex" };
  expectRefusal(() => qr(A), "NaN in row 1, column 2");
});
