import {
  checkCsr,
  fromDense,
  fromTriplets,
  inverseOrder,
  permuted,
  sorted,
  toDense,
  transposed,
} from "@orthoblock/sparse";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { csrOf, forAll, range, rowsOf, shuffledOrder, storedIn } from "./support.js";

const [ROWS, COLS] = [5, 7];
const value = fc.integer({ min: -9, max: 9 });
const entryLists = fc.array(fc.tuple(fc.nat(ROWS - 1), fc.nat(COLS - 1), value, value), {
  maxLength: 40,
  size: "max",
});

const hasRisingRows = (A) =>
  storedIn(A).every(([i, j, k]) => k === A.indptr[i] || j > A.indices[k - 1]);

describe.each([
  ["real", [0]],
  ["complex", [0, 1]],
])("a %s matrix", (field, parts) => {
  const tripletsOf = (entries) => ({
    rows: ROWS,
    cols: COLS,
    row: entries.map(([i]) => i),
    col: entries.map(([, j]) => j),
    data: entries.flatMap((entry) => parts.map((part) => entry[2 + part])),
    field,
  });
  const matrices = entryLists.map((entries) => fromTriplets(tripletsOf(entries)));

  /** `entry` gives each expected entry of B from the rows of A. */
  function expectEntries(B, A, entry) {
    checkCsr(B, "B");
    expect(hasRisingRows(B)).toBe(true);
    for (const part of parts) {
      const source = rowsOf(A, part);
      expect(rowsOf(B, part)).toEqual(
        range(B.rows).map((i) => range(B.cols).map((j) => entry(source, i, j))),
      );
    }
  }

  it("sums its duplicates and sorts its rows, from triplets and from CSR", () => {
    forAll(entryLists, (entries) => {
      const { col: indices, data } = tripletsOf(entries.toSorted(([a], [b]) => a - b));
      const indptr = range(ROWS + 1).map((row) => entries.filter(([i]) => i < row).length);
      const messy = { rows: ROWS, cols: COLS, indptr, indices, data, field };
      const before = structuredClone(messy);
      for (const A of [
        fromTriplets(tripletsOf(entries)),
        sorted(messy),
        fromDense(toDense(messy)),
      ]) {
        expectEntries(A, messy, (source, i, j) => source[i][j]);
        expect(sorted(A)).toBe(A);
      }
      expect(messy).toEqual(before);
    });
  });

  it("is transposed without conjugation", () => {
    forAll(matrices, (A) => expectEntries(transposed(A), A, (source, i, j) => source[j][i]));
  });

  it("is permuted", () => {
    forAll(matrices, fc.nat(), (A, seed) => {
      const [p, q] = [shuffledOrder(ROWS, seed), shuffledOrder(COLS, seed)];
      expectEntries(permuted(A, p, q), A, (source, i, j) => source[p[i]][q[j]]);
    });
  });
});

it("makes dense matrices column-major", () => {
  expect(
    Array.from(
      toDense(
        csrOf([
          [1, 2],
          [0, 3],
        ]),
      ).data,
    ),
  ).toEqual([1, 0, 2, 3]);
});

it("inverts an order", () => {
  expect(Array.from(inverseOrder([2, 0, 1]))).toEqual([1, 2, 0]);
});

describe("bad input", () => {
  const A = csrOf([
    [1, 2],
    [0, 3],
  ]);

  it.each([
    [{ indptr: [0, 3] }, "indptr has 2 entries, and 2 rows need 3"],
    [{ indptr: [1, 2, 3] }, "indptr starts at 1"],
    [{ indptr: [0, 4, 3] }, "indptr[2] is 3, after 4"],
    [{ indptr: [0, 1.5, 3] }, "indptr[1] is 1.5"],
    [{ data: [1, 2] }, "with 3 indices and 2 values"],
    [{ field: "complex" }, "1.5 values"],
    [{ indices: [0, 2, 1] }, "indices[1] is 2, and the columns are 0 to 1"],
    [{ indices: [-1, 1, 1] }, "indices[0] is -1"],
    [{ indices: [0, 1, Number.NaN] }, "indices[2] is NaN"],
  ])("CSR with %j is refused", (change, message) => {
    expect(() => checkCsr({ ...A, ...change }, "A")).toThrow(message);
  });

  it.each([
    [{ row: [2] }, "triplet 0 has the indices (2, 0), outside a sparse 2×2 matrix"],
    [{ col: [-1] }, "(0, -1)"],
    [{ col: [0.5] }, "(0, 0.5)"],
    [{ data: [] }, "1 rows, 1 columns and 0 values"],
  ])("triplets with %j are refused", (change, message) => {
    const triplets = { rows: 2, cols: 2, row: [0], col: [0], data: [1], ...change };
    expect(() => fromTriplets(triplets)).toThrow(message);
  });

  it.each([[[0, 0]], [[0, 2]], [[0.5, 1]], [[0]]])("the order %j is refused", (order) => {
    expect(() => permuted(A, order)).toThrow(/an order/);
  });
});
