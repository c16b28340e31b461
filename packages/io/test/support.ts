import { isCsr, type Matrix } from "@orthoblock/core";
import { encodeMatrix, FormatError, parseMatrix } from "@orthoblock/io";
import { fromTriplets, toDense } from "@orthoblock/sparse";
import fc from "fast-check";
import { expect } from "vitest";

/** A MatrixMarket file whose lines are separated by " / ". */
export const mtx = (kind: string, lines: string) =>
  Buffer.from(`%%MatrixMarket matrix ${kind}\n${lines.replaceAll(" / ", "\n")}\n`);

export function npyWithHeader(header: string, data: Uint8Array = Buffer.alloc(0), version = 1) {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(header.length + 1);
  const prefix = Buffer.from(`\x93NUMPY${String.fromCharCode(version)}\0`, "latin1");
  return Buffer.concat([prefix, length, Buffer.from(`${header}\n`), data]);
}

export const npy = (descr: string, shape: string, data?: Uint8Array, fortran = "False") =>
  npyWithHeader(`{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': ${shape}, }`, data);

export const doubles = (...values: number[]) => Buffer.from(Float64Array.from(values).buffer);

export const encoded = (...args: Parameters<typeof encodeMatrix>) =>
  Buffer.concat([...encodeMatrix(...args)]);

/** The rows of a matrix, with a complex entry as two numbers side by side. */
export function rowsOf(matrix: Matrix) {
  const { rows, cols, data, field } = isCsr(matrix) ? toDense(matrix) : matrix;
  const parts = field === "complex" ? 2 : 1;
  const entry = (at: number) => [...data.subarray(at * parts, (at + 1) * parts)];
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: cols }, (_, j) => entry(i + j * rows)).flat(),
  );
}

/** The message with which a file named "f" is refused. */
export function refusal(bytes: Uint8Array | Iterable<Uint8Array>) {
  try {
    parseMatrix(bytes, { name: "f" });
  } catch (error) {
    expect(error).toBeInstanceOf(FormatError);
    return (error as Error).message;
  }
  throw new Error("the file was accepted");
}

export const finiteDouble = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.constantFrom(0, -0, 5e-324, -Number.MAX_VALUE, 0.1, 1, 1e21, 1e23),
);

const shapes = (least: number) =>
  fc.record({
    rows: fc.integer({ min: least, max: 70 }),
    cols: fc.integer({ min: least, max: 4 }),
    field: fc.constantFrom("real" as const, "complex" as const),
  });

const numbers = (entries: number, field: string) => {
  const length = entries * (field === "complex" ? 2 : 1);
  return fc.array(finiteDouble, { minLength: length, maxLength: length });
};

export const denseMatrix = shapes(0).chain((shape) =>
  numbers(shape.rows * shape.cols, shape.field).map((data) => ({
    ...shape,
    data: Float64Array.from(data),
  })),
);

export const sparseMatrix = shapes(1).chain(({ rows, cols, field }) =>
  fc.uniqueArray(fc.nat(rows * cols - 1), { maxLength: 60, size: "max" }).chain((places) =>
    numbers(places.length, field).map((data) => {
      const row = places.map((at) => at % rows);
      const col = places.map((at) => Math.floor(at / rows));
      return fromTriplets({ rows, cols, row, col, data, field });
    }),
  ),
);
