import { Random } from "@orthoblock/core";
import fc from "fast-check";
import * as math from "mathjs";
import { Matrix, MatrixTransposeView } from "ml-matrix";
import ndarray from "ndarray";
import { fromTriplets, InputError, lstsq, qr, solve } from "orthoblock";
import { describe, expect, it } from "vitest";

const rows = [
  [4, 1, 0],
  [2, 5, 0],
  [0, 3, 7],
];
const b = [6, 12, 27];
const x = [1, 2, 3].map((value) => expect.closeTo(value, 7));
const columns = rows.map((_, j) => rows.map((row) => row[j]));

describe.each([
  ["ml-matrix", new Matrix(rows), Matrix.columnVector(b)],
  ["a view of ml-matrix", new MatrixTransposeView(new Matrix(columns)), b],
  ["dense mathjs", math.matrix(rows), math.matrix(b)],
  ["sparse mathjs", math.sparse(rows), math.matrix(b.map((value) => [value]))],
  ["ndarray", ndarray(Float64Array.from(rows.flat()), [3, 3]), ndarray(b)],
  ["a reversed ndarray", ndarray(columns.flat().reverse(), [3, 3]).transpose(1, 0).step(-1, -1), b],
  ["strides", { data: [9, ...columns.flat()], shape: [3, 3], strides: [1, 3], offset: 1 }, b],
])("%s", (_, A, rhs) => {
  it("is factored like its rows, and never overwritten", () => {
    const before = JSON.stringify(A);
    expect(qr(A, { overwrite: true })).toEqual(qr(rows));
    expect(JSON.stringify(A)).toBe(before);
  });

  it("is solved", () => {
    expect([...lstsq(A, rhs).x]).toEqual(x);
    expect([...solve(A, rhs, { preconditioner: "ilu0" }).x]).toEqual(x);
  });
});

it("takes complex entries of mathjs", () => {
  const entries = [
    [2, 0],
    [0, math.complex(0, 4)],
  ];
  for (const A of [math.matrix(entries), math.sparse(entries)]) {
    const solution = [...solve(A, [2, 4]).x];
    expect(solution).toEqual([1, 0, 0, -1].map((value) => expect.closeTo(value, 7)));
  }
});

it("reads any view of an ndarray as the ndarray does", () => {
  const random = new Random(1);
  const whole = ndarray(
    Float64Array.from({ length: 99 }, (_, k) => random.uniform(k)),
    [11, 9],
  );
  const step = fc.constantFrom(-3, -1, 1, 2);
  const property = fc.property(
    fc.nat(4),
    fc.nat(4),
    step,
    step,
    fc.boolean(),
    (i, j, p, q, flips) => {
      const view = (flips ? whole.transpose(1, 0) : whole).lo(i, j).step(p, q);
      const copy = Array.from({ length: view.shape[0] }, (_, i) =>
        Array.from({ length: view.shape[1] }, (_, j) => view.get(i, j)),
      );
      expect(qr(view)).toEqual(qr(copy));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it("builds a sparse matrix from triplets, summing duplicates", () => {
  const [row, col] = [
    [2, 0, 1, 0, 2, 1, 0],
    [2, 1, 1, 0, 1, 0, 0],
  ];
  const A = fromTriplets({ rows: 3, cols: 3, row, col, data: [7, 1, 5, 3, 3, 2, 1] });
  expect([...A.data]).toEqual([4, 1, 2, 5, 3, 7]);
  expect([...solve(A, b).x]).toEqual(x);
});

const one = { rows: 1, cols: 1, row: [0], col: [0], data: [1] };

it.each([
  ["has 3 dimensions", () => qr(ndarray(new Float64Array(8), [2, 2, 2]))],
  ["count entries, not bytes", () => qr({ data: [1, 2, 3, 4], shape: [2, 2], strides: [16, 8] })],
  ["an object in row 1, column 2", () => qr(math.matrix([[1, math.bignumber(2)]]))],
  ["NaN in row 1, column 2", () => qr(new Matrix([[1, Number.NaN]]))],
  ["outside a sparse 1×1 matrix", () => fromTriplets({ ...one, row: [1] })],
  ['triplets.data[0] is "1"', () => fromTriplets({ ...one, data: ["1"] as never })],
  ["must be whole numbers", () => fromTriplets({ ...one, rows: undefined as never })],
])("refuses with: %s", (cause, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(cause);
});

it("takes indices that are 64-bit integers", () => {
  const [indptr, indices, data] = [
    [0, 1, 3],
    [0, 0, 1],
    [4, 1, 3],
  ];
  const A = { rows: 2, cols: 2, indptr, indices, data };
  for (const Type of [BigInt64Array, BigUint64Array, Array]) {
    const long = (list) => Type.from(list, BigInt);
    const B = { ...A, indptr: long(indptr), indices: long(indices) };
    expect(solve(B, [4, 7]).x).toEqual(solve(A, [4, 7]).x);
    const triplets = { rows: 2, cols: 2, row: long([0, 1, 1]), col: long(indices), data };
    expect(qr(fromTriplets(triplets)).R).toEqual(qr(B).R);
    expect(() => qr({ ...B, indices: long([0, 2 ** 32, 1]) })).toThrow(
      "X.indices[1] is 4294967296n",
    );
  }
});
