// The contract of a space, which every back end must keep.
import {
  float64,
  gram,
  InputError,
  inner,
  leafFactors,
  loadBlock,
  norms,
  plainSpace,
  readBlock,
  rowsOf,
  Small,
  scaleBy,
} from "@orthoblock/core";
import { cyclicShift } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { float32 } from "@orthoblock/precision";
import { describe, expect, it, onTestFinished } from "vitest";
import { complex128, expectNear, randomSmall, small } from "./support.js";

const M = small([
  [1, 2],
  [3, 4],
  [5, 6],
]);

describe.each([
  ["plain", plainSpace],
  ["wasm", wasmSpace],
])("the %s space", (_, create) => {
  /** A space with `entries` in the block X. */
  function open(entries = M, options = {}) {
    const space = create(entries.rows, { arithmetic: entries.arithmetic, ...options });
    onTestFinished(() => space.close());
    return { space, X: loadBlock(space, entries) };
  }

  describe("queue", () => {
    it("runs operations in order, before a reduction or a read sees the block", () => {
      const { space, X } = open();
      const Y = space.allocate(2);
      space.copy(Y, X);
      space.scale(X, small([[2, -1]]));
      space.subtractProduct(Y.column(0), X, small([[1], [1]]));
      space.solveRight(
        Y,
        small([
          [1, 1],
          [Number.NaN, 2],
        ]),
      );
      space.multiplyRight(
        Y,
        small([
          [0, 1],
          [2, 0],
        ]),
      );
      space.setRows(Y, 2, small([[7, 8]]));
      space.clear(X.column(1));
      const [product, row] = space.reduce(inner(X, Y), rowsOf(Y, 1, 2));
      expectNear(
        product,
        small([
          [90, 88],
          [0, 0],
        ]),
      );
      expectNear(row, small([[3, 1]]));
      expectNear(
        readBlock(space, Y),
        small([
          [1, 1],
          [3, 1],
          [7, 8],
        ]),
      );
    });

    it("copies small operands at the call, and gives answers that are the caller's own", () => {
      const { space, X } = open();
      const factors = small([[2, 2]]);
      space.scale(X, factors);
      factors.set(0, 0, 100);
      const [G] = space.reduce(gram(X));
      space.clear(X);
      space.reduce(gram(X));
      expectNear(
        G,
        small([
          [140, 176],
          [176, 224],
        ]),
      );
    });

    it("runs before a write or a release takes a source away", () => {
      const { space, X } = open();
      const Y = space.allocate(4);
      space.copy(Y.slice(0, 2), X);
      space.write(X, M.negated().toDense());
      space.copy(Y.slice(2), X);
      space.release(X);
      space.write(space.allocate(2), M.scaled(9).toDense());
      expectNear(readBlock(space, Y), M.beside(M.negated()));
    });

    it("loses nothing when it is long", () => {
      const { space, X } = open();
      for (let k = 0; k < 300; k++) scaleBy(space, X, 2);
      expectNear(readBlock(space, X), M.scaled(2 ** 300));
    });

    it("lets a sparse product read all rows, after earlier updates and before later ones", () => {
      const n = 50_000;
      const { space, X } = open(Small.of(float64, n, 1, (i) => i));
      const [A, Y] = [space.sparseProduct(cyclicShift(n)), space.allocate(1)];
      scaleBy(space, X, 2);
      A.apply(X, Y);
      A.apply(Y, X);
      space.clear(Y);
      expectNear(
        readBlock(space, X),
        Small.of(float64, n, 1, (i) => 2 * ((i + n - 2) % n)),
      );
    });

    it("keeps two spaces apart when their calls interleave", () => {
      const [a, b] = [open(), open(M.negated())];
      scaleBy(a.space, a.X, 2);
      scaleBy(b.space, b.X, 3);
      expectNear(readBlock(b.space, b.X), M.scaled(-3));
      b.space.close();
      expectNear(readBlock(a.space, a.X), M.scaled(2));
    });

    it("counts a reduction for each call of reduce, and for nothing else", () => {
      const seen = [];
      const { space, X } = open(M, { onReduction: (count) => seen.push(count) });
      space.reduce(gram(X), norms(X), rowsOf(X, 0, 1));
      readBlock(space, X);
      space.withLocal(2, (local) => local.reduce(gram(loadBlock(local, small([[1], [2]])))));
      expect(space.reductions).toBe(1);
      space.withArithmetic(float32).reduce(norms(X));
      expect(seen).toEqual([1, 2]);
    });
  });

  describe("argument checks", () => {
    it.each([
      ["slice(1, 3) lies outside a block of 2 columns", ({ X }) => X.slice(1, 3)],
      ["allocate needs a whole number of columns, got -1", ({ space }) => space.allocate(-1)],
      ["copy: expected a 3×1 matrix, got 3×2", ({ space, X }) => space.copy(space.allocate(1), X)],
      [
        "share a column",
        ({ space, X }) => space.subtractProduct(X.column(1), X, small([[1], [1]])),
      ],
      ["solveRight: expected a 2×2 matrix, got 3×2", ({ space, X }) => space.solveRight(X, M)],
      ["scale: expected a 1×2 matrix", ({ space, X }) => space.scale(X, M)],
      ["rows 1 to 4 lie outside", ({ space, X }) => space.setRows(X, 1, M)],
      ["rows 2 to 1 lie outside", ({ space, X }) => space.reduce(rowsOf(X, 2, 1))],
      ["does not have 5 entries", ({ space, X }) => space.read(X, new Float64Array(5))],
      [
        "does not have 1 entries",
        ({ space, X }) => space.write(X, { rows: 1, cols: 1, data: [1] }),
      ],
      [
        "complex numbers do not fit in float64",
        ({ space, X }) => space.scale(X, small([[1, 1]], complex128)),
      ],
      [
        "do not mix; copy converts",
        ({ space, X }) => space.reduce(inner(X, space.withArithmetic(float32).allocate(1))),
      ],
      [
        "a 4×4 matrix cannot act on a space of 3 rows",
        ({ space }) => space.sparseProduct(cyclicShift(4)),
      ],
      ["share a column", ({ space, X }) => space.sparseProduct(cyclicShift(3)).apply(X, X)],
      [
        "bounds must rise from 0 to 3",
        ({ space, X }) => space.reduce(leafFactors(X, [0, 2, 2, 3])),
      ],
      ["only ask", ({ space, X }) => space.reduce(leafFactors(X, [0, 3]), gram(X))],
      ["belongs to another space", ({ space }) => space.clear(open().X)],
    ])("refuse with %j, and leave the space usable", (message, misuse) => {
      const { space, X } = open();
      expect(() => misuse({ space, X })).toThrow(InputError);
      expect(() => misuse({ space, X })).toThrow(message);
      expectNear(readBlock(space, X), M);
    });

    it("refuse every view of a released block, and a closed space", () => {
      const { space, X } = open();
      space.release(X.column(0));
      expect(() => space.clear(X.column(1))).toThrow("released");
      space.close();
      expect(() => space.allocate(1)).toThrow("the space is closed");
    });
  });

  describe("arithmetics by role", () => {
    const tiny = 2 ** -13;

    it("round on a copy into coarser storage", () => {
      const { space, X } = open(small([[1 / 3]]));
      const Y = space.withArithmetic(float32).allocate(1);
      space.copy(Y, X);
      space.copy(X, Y);
      expect(readBlock(space, X).get(0, 0)).toBe(Math.fround(1 / 3));
    });

    it("sum in the arithmetic of the ask", () => {
      const { space, X } = open(small([[1], [tiny]], float32));
      const [coarse, fine] = space.reduce(gram(X), gram(X, float64));
      expect([coarse.arithmetic, fine.arithmetic]).toEqual([float32, float64]);
      expect([coarse.get(0, 0), fine.get(0, 0)]).toEqual([1, 1 + tiny ** 2]);
    });

    it("update in the finer arithmetic of the small operand", () => {
      const { space, X } = open(small([[1, 1]], float32));
      space.subtractProduct(X.column(0), X.column(1), small([[1 - tiny ** 2]]));
      expect(readBlock(space, X).get(0, 0)).toBe(tiny ** 2);
    });

    it("take norms whose squares are out of range", () => {
      const { space, X } = open(
        small([
          [3 * 2 ** 600, 3 * 2 ** -600, 0],
          [4 * 2 ** 600, 4 * 2 ** -600, 0],
        ]),
      );
      expect([...space.reduce(norms(X))[0].data]).toEqual([5 * 2 ** 600, 5 * 2 ** -600, 0]);
    });
  });

  describe("ranges of rows", () => {
    it("let a tail see earlier updates, change only its rows and count its reductions", () => {
      const { space, X } = open();
      scaleBy(space, X, 2);
      const escaped = space.withTail(1, [X.column(1)], (tail, [x]) => {
        expectNear(tail.reduce(gram(x))[0], small([[208]]));
        scaleBy(tail, x, -1);
        return x;
      });
      expectNear(
        readBlock(space, X),
        small([
          [2, 4],
          [6, -8],
          [10, -12],
        ]),
      );
      expect(space.reductions).toBe(1);
      expect(() => space.clear(escaped)).toThrow(InputError);
    });

    it("let a tail be empty", () => {
      const { space, X } = open();
      expectNear(
        space.withTail(3, [X], (tail, [Y]) => tail.reduce(gram(Y))[0]),
        small([
          [0, 0],
          [0, 0],
        ]),
      );
    });

    it("work on leaves for nothing, and gather from them in one reduction", () => {
      const { space, X } = open();
      space.forEachLeaf([0, 1, 3], [X], (leaf, [Y], index) => scaleBy(leaf, Y, index + 2));
      const sums = space.reduceLeaves(
        [0, 2, 3],
        [X.column(0)],
        (leaf, [x]) => leaf.reduce(gram(x))[0],
      );
      expect(sums.map((sum) => sum.get(0, 0))).toEqual([4 + 81, 225]);
      expect(space.reductions).toBe(1);
    });

    it("factor leaves, also ones that are shorter than they are wide, and multiply them back", () => {
      const [entries, bounds] = [randomSmall(float64, 40, 5), [0, 17, 19, 40]];
      const { space, X } = open(entries);
      const [stack] = space.reduce(leafFactors(X, bounds));
      expect(stack.rows).toBe(5 + 2 + 5);
      expectNear(stack.adjointTimes(stack), entries.adjointTimes(entries), 1e-13);
      space.multiplyLeaves(X, bounds, stack);
      expectNear(readBlock(space, X), entries, 1e-14);
    });
  });
});

it("a complex space conjugates the first block of an inner product", () => {
  const space = plainSpace(1, { arithmetic: complex128 });
  const X = loadBlock(space, { rows: 1, cols: 2, data: [1, 2, 3, 4], field: "complex" });
  expect([...space.reduce(inner(X.column(0), X.column(1)))[0].data]).toEqual([11, -2]);
});
