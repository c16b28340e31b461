import { InputError } from "@orthoblock/core";
import { encodeMatrix, parseMatrix } from "@orthoblock/io";
import { fromDense } from "@orthoblock/sparse";
import { expect, it } from "vitest";
import { encoded, rowsOf } from "./support.js";

const real = { rows: 3, cols: 2, data: Float64Array.of(1, 0, -0.5, 0, 0, 1e-9) };
const complex = {
  rows: 1,
  cols: 2,
  data: Float32Array.of(1, -2, 0.5, 0),
  field: "complex" as const,
};

it("writes MatrixMarket in the layout of the matrix", () => {
  expect(String(encoded(fromDense(real), "mtx"))).toBe(
    "%%MatrixMarket matrix coordinate real general\n3 2 3\n1 1 1\n3 1 -0.5\n3 2 1e-9\n",
  );
  expect(String(encoded(complex, "mtx"))).toBe(
    "%%MatrixMarket matrix array complex general\n1 2\n1 -2\n0.5 0\n",
  );
});

it("writes CSV by rows", () => {
  expect(String(encoded(real, "csv"))).toBe("1,0\n0,0\n-0.5,1e-9\n");
  expect(String(encoded(complex, "csv"))).toBe("1-2j,0.5+0j\n");
});

it.each(["csv", "npy"] as const)("writes a sparse matrix to %s densely", (format) => {
  expect(encoded(fromDense(real), format)).toEqual(encoded(real, format));
});

it.each([
  ["<f8", "(3, 2)", real, false],
  ["<c8", "(1, 2)", complex, false],
  ["<c16", "(1, 2)", { ...complex, data: Float64Array.from(complex.data) }, false],
  ["<f4", "(2,)", { rows: 2, cols: 1, data: Float32Array.of(0.1, 2) }, true],
])("writes .npy as %s %s, aligned", (descr, shape, A, vector) => {
  const file = encoded(A, "npy", { vector });
  const dictionary = `{'descr': '${descr}', 'fortran_order': True, 'shape': ${shape}, }`;
  expect(file.toString("latin1", 0, 128)).toBe(`\x93NUMPY\x01\0v\0${dictionary.padEnd(117)}\n`);
  expect(file.subarray(128)).toEqual(Buffer.from(A.data.buffer));
});

it("writes only a view's own numbers", () => {
  const A = { rows: 1, cols: 2, data: Float64Array.of(1, 2, 3, 4).subarray(1, 3) };
  expect(rowsOf(parseMatrix(encodeMatrix(A, "npy")))).toEqual([[2, 3]]);
});

it.each([
  ["needs 8 numbers, and data has 6", () => encodeMatrix({ ...real, rows: 4 }, "npy")],
  ["whole numbers for rows and cols", () => encodeMatrix({ ...real, rows: -3 }, "npy")],
  ["real or complex", () => encodeMatrix({ ...real, field: "integer" as never }, "mtx")],
  ["not a valid CSR matrix", () => encodeMatrix({ ...fromDense(real), cols: 1 }, "mtx")],
  ["a vector has one column, not 2", () => encodeMatrix(real, "npy", { vector: true })],
  ['unknown format "xls"', () => encodeMatrix(real, "xls" as never)],
  [
    "row 3, column 1 is NaN",
    () => encodeMatrix({ ...fromDense(real), data: Float64Array.of(1, Number.NaN, 1) }, "mtx"),
  ],
])("refuses at once: %s", (cause, encode) => {
  expect(encode).toThrow(InputError);
  expect(encode).toThrow(cause);
});
