import { float64, InputError, plainSpace, Small, scaleBy } from "@orthoblock/core";
import { gaussian, laeuchli, logscaled } from "@orthoblock/gallery";
import { cholQr, houseQr } from "@orthoblock/muscles";
import { bfloat16, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { bcgs, bcgsIro } from "@orthoblock/skeletons";
import { sweep } from "@orthoblock/stability";
import { expect, test } from "vitest";

const graded = { id: "graded", matrix: logscaled(60, 12, 1e5, 1) };
const easy = { id: "easy", matrix: gaussian(40, 6, 2) };

test("gives plain data for every combination, in order, and reports each cell", () => {
  const before = graded.matrix.data.slice();
  const seen = [];
  const cells = sweep({
    matrices: [graded, { ...easy, blockSize: 2 }],
    skeletons: [null, bcgs, bcgsIro],
    muscles: [cholQr, houseQr],
    blockSize: 3,
    onCell: (...call) => seen.push(call),
  });
  expect(
    cells.map(({ matrix, skeleton, muscle, reductions }) => [matrix, skeleton, muscle, reductions]),
  ).toEqual([
    ["graded", null, "cholqr", 1],
    ["graded", null, "houseqr", 24],
    ["graded", "bcgs", "cholqr", 7],
    ["graded", "bcgs", "houseqr", 27],
    ["graded", "bcgs-iro", "cholqr", 13],
    ["graded", "bcgs-iro", "houseqr", 48],
    ["easy", null, "cholqr", 1],
    ["easy", null, "houseqr", 12],
    ["easy", "bcgs", "cholqr", 5],
    ["easy", "bcgs", "houseqr", 14],
    ["easy", "bcgs-iro", "cholqr", 9],
    ["easy", "bcgs-iro", "houseqr", 24],
  ]);
  expect(seen).toEqual(cells.map((cell, k) => [cell, k + 1, 12]));
  expect(JSON.parse(JSON.stringify(cells))).toEqual(cells);
  expect(graded.matrix.data).toEqual(before);
  expect(cells[0].lossOfOrthogonality).toBeGreaterThan(1e-9);
  expect(cells[1].lossOfOrthogonality).toBeLessThan(1e-14);
  expect(Math.max(...cells.map((cell) => cell.residual))).toBeLessThan(1e-14);
});

test.each([
  ["real", easy.matrix],
  ["complex", { ...easy.matrix, rows: 20, field: "complex" }],
  ["huge", { ...easy.matrix, data: easy.matrix.data.map((x) => x * 1e200) }],
])("measures each precision at its own level on a %s matrix", (id, matrix) => {
  const precisions = [bfloat16, float16, float32, float64, doubleDouble];
  const cells = sweep({ matrices: [{ id, matrix }], muscles: [cholQr], precisions });
  for (const [k, { id, unitRoundoff }] of precisions.entries()) {
    expect(cells[k]).toMatchObject({ precision: id, status: "factored" });
    for (const measure of ["lossOfOrthogonality", "residual", "choleskyResidual"]) {
      expect(cells[k][measure] / unitRoundoff).toBeGreaterThan(0.05);
      expect(cells[k][measure] / unitRoundoff).toBeLessThan(20);
    }
  }
});

test("a breakdown, a silent NaN and a refusal are cells", () => {
  const silent = {
    id: "silent",
    factor(space, X) {
      scaleBy(space, X.column(2), NaN);
      return { R: Small.identity(X.arithmetic, X.cols), accepted: X.cols };
    },
  };
  const choosy = {
    id: "choosy",
    factor() {
      throw new InputError("too few rows");
    },
  };
  const matrices = [{ id: "laeuchli", matrix: laeuchli(10, 4) }];
  expect(sweep({ matrices, muscles: [cholQr, silent, choosy, houseQr] })).toMatchObject([
    { status: "breakdown", column: 1, reductions: 1 },
    { status: "breakdown", column: 2, reductions: 0 },
    { status: "refused", reason: "too few rows" },
    { status: "factored" },
  ]);
});

test("a fault in a method is not hidden, and the given back end is used and closed", () => {
  const spaces = [];
  const openSpace = (rows, options) => spaces[spaces.push(plainSpace(rows, options)) - 1];
  const faulty = { id: "faulty", factor: () => null.R };
  expect(() => sweep({ matrices: [easy], muscles: [cholQr, faulty], openSpace })).toThrow(
    TypeError,
  );
  expect(spaces.map((space) => space.reductions)).toEqual([1, 0]);
  for (const space of spaces) expect(() => space.allocate(1)).toThrow("closed");
});

test("bad input is refused before any cell", () => {
  const onCell = () => expect.unreachable();
  const good = { matrices: [easy], skeletons: [bcgs], muscles: [cholQr], onCell };
  const second = (matrix) => ({ matrices: [easy, { id: "bad", matrix }] });
  for (const [options, message] of [
    [second(gaussian(2, 3)), 'matrix "bad" is 2×3'],
    [second({ rows: 1, cols: 1, data: Float64Array.of(NaN) }), "not finite"],
    [{ muscles: ["cholqr"] }, "muscles must be an array of objects"],
    [{ skeletons: "bcgs" }, "skeletons must be an array of objects"],
    [{ precisions: ["float32"] }, "precisions must be an array of objects"],
    [{ blockSize: 0 }, "blockSize"],
  ]) {
    expect(() => sweep({ ...good, ...options })).toThrow(message);
  }
});
