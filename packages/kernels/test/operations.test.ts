import {
  type Arithmetic,
  type Block,
  gram,
  inner,
  leafFactors,
  loadBlock,
  norms,
  readBlock,
  rowsOf,
  Small,
  type Space,
  stackBounds,
} from "@orthoblock/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hasKernels } from "../src/index.js";
import { closing, Draws } from "./draws.js";
import {
  arithmetics,
  expectClose,
  expectSame,
  onBoth,
  property,
  raggedRows,
  tunedSpace,
} from "./support.js";

/** A tail that starts at row `top` has columns at any alignment. */
const shapes = fc.record({
  rows: raggedRows,
  top: fc.integer({ min: 0, max: 5 }),
  cols: fc.integer({ min: 1, max: 7 }),
  others: fc.integer({ min: 0, max: 11 }),
});

type Work = (space: Space, Y: Block, X: Block, draws: Draws) => Small[] | undefined;

/** Runs `work` on a tail of inner columns, and compares its answers and all the memory around them. */
function agrees(arithmetic: Arithmetic, roundoffs: number, work: Work) {
  property(shapes, ({ rows, top, cols, others }) => {
    const results = onBoth(rows + top, arithmetic, (space, draws) => {
      const all = draws.block(space, cols + others + 3);
      const blocks = [all.slice(1, 1 + cols), all.slice(2 + cols, all.cols - 1)];
      const answers = space.withTail(top, blocks, (tail, [Y, X]) => work(tail, Y, X, draws));
      return [readBlock(space, all), ...(answers ?? [])];
    });
    for (const [actual, expected] of results) {
      // Sums of products of random signs may cancel to far less than their terms.
      const scale = Math.max(expected.norm(), Math.sqrt(rows * expected.rows * expected.cols) / 3);
      const isBlock = expected === results[0][1];
      expectClose(actual, expected, roundoffs, isBlock ? expected.norm() : scale);
    }
  });
}

function leavesOf(rows: number, draws: Draws) {
  const cuts = Array.from({ length: 4 }, () => draws.below(rows));
  return [...new Set([0, ...cuts, Math.min(cuts[0] + 2, rows), rows])].sort((a, b) => a - b);
}

describe.each(arithmetics)("the kernels agree with the plain space in $id", (arithmetic) => {
  const update = (roundoffs: number, work: (...args: Parameters<Work>) => void) => () =>
    agrees(arithmetic, roundoffs, (...args) => void work(...args));

  it("has kernels", () => expect(hasKernels(arithmetic)).toBe(true));
  it(
    "clear",
    update(0, (space, Y) => space.clear(Y)),
  );
  it(
    "copy",
    update(0, (space, Y, X) => {
      const cols = Math.min(Y.cols, X.cols);
      space.copy(Y.slice(0, cols), X.slice(0, cols));
    }),
  );
  it(
    "setRows",
    update(0, (space, Y, _, draws) => {
      const from = draws.below(space.rows);
      space.setRows(Y, from, draws.small(arithmetic, draws.below(space.rows - from + 1), Y.cols));
    }),
  );
  it(
    "scale",
    update(2, (space, Y, _, draws) => space.scale(Y, draws.small(arithmetic, 1, Y.cols))),
  );
  it(
    "subtractProduct",
    update(4, (space, Y, X, draws) =>
      space.subtractProduct(Y, X, draws.small(arithmetic, X.cols, Y.cols)),
    ),
  );
  it(
    "solveRight",
    update(4, (space, Y, _, draws) => space.solveRight(Y, draws.triangle(arithmetic, Y.cols))),
  );
  it(
    "multiplyRight",
    update(4, (space, Y, _, draws) =>
      space.multiplyRight(Y, draws.small(arithmetic, Y.cols, Y.cols)),
    ),
  );
  it(
    "multiplyLeaves",
    update(4, (space, Y, _, draws) => {
      const bounds = leavesOf(space.rows, draws);
      const height = stackBounds(bounds, Y.cols)[bounds.length - 1];
      space.multiplyLeaves(Y, bounds, draws.small(arithmetic, height, Y.cols));
    }),
  );

  it("inner, gram, norms and rows, behind queued updates", () =>
    agrees(arithmetic, 16, (space, Y, X, draws) => {
      space.subtractProduct(Y, X, draws.small(arithmetic, X.cols, Y.cols, 0.2));
      space.solveRight(Y, draws.triangle(arithmetic, Y.cols));
      const from = draws.below(space.rows);
      return space.reduce(inner(X, Y), gram(X), rowsOf(Y, from, space.rows), norms(Y), inner(Y, X));
    }));

  it("work on each leaf", () =>
    agrees(arithmetic, 16, (space, Y, X, draws) =>
      space.reduceLeaves(
        leavesOf(space.rows, draws),
        [Y, X],
        (leaf, [y, x]) => {
          leaf.subtractProduct(y, x, draws.small(arithmetic, x.cols, y.cols, 0.2));
          return leaf.reduce(inner(x, y))[0];
        },
        { arithmetic, rows: X.cols, cols: Y.cols },
      ),
    ));

  // The factors of a nearly square random leaf are as sensitive as its condition number says.
  it("leafFactors", () =>
    agrees(arithmetic, 400, (space, Y, _, draws) =>
      space.reduce(leafFactors(Y, leavesOf(space.rows, draws))),
    ));

  it("reads back what was written, from plain arrays and from real numbers too", () =>
    property(shapes, ({ rows, cols }) => {
      const results = onBoth(rows, arithmetic, (space, draws) =>
        [arithmetic.field, "real" as const].map((field) => {
          const source = draws.dense(field, rows, cols);
          const X = loadBlock(space, { ...source, data: [...source.data] });
          const M = new Small(arithmetic, rows, cols);
          space.read(X, M.data);
          return M;
        }),
      );
      for (const pair of results) expectSame(...pair);
    }));

  it("takes no rows and no columns", () => {
    for (const [rows, cols] of [
      [0, 3],
      [5, 0],
    ]) {
      const results = onBoth(rows, arithmetic, (space, draws) => {
        const X = draws.block(space, cols);
        space.multiplyRight(X, draws.small(arithmetic, cols, cols));
        return space.reduce(gram(X), norms(X), rowsOf(X, 0, rows));
      });
      for (const pair of results) expectSame(...pair);
    }
  });

  it("gives a Gram matrix that is exactly Hermitian", () =>
    closing(tunedSpace(1237, { arithmetic }), (space) => {
      const [G] = space.reduce(gram(new Draws(1).block(space, 7)));
      expectSame(G.adjoint(), G);
    }));
});

describe.each(arithmetics)("the ends of the range of $id", (arithmetic) => {
  const { smallestNormal, largestFinite, unitRoundoff } = arithmetic;
  const scales = [
    smallestNormal * 4,
    Math.sqrt(smallestNormal),
    1,
    Math.sqrt(largestFinite),
    largestFinite / 256,
  ];

  it.each(scales)("norms neither overflow nor underflow for entries near %d", (scale) => {
    for (const pair of onBoth(1301, arithmetic, (space, draws) =>
      space.reduce(norms(draws.block(space, 1, scale))),
    )) {
      expectClose(...pair, 8);
    }
  });

  it.each([0, Number.NaN, Number.POSITIVE_INFINITY])(
    "the norm of zeros and one %d is that",
    (value) =>
      closing(tunedSpace(1301, { arithmetic }), (space) => {
        const X = space.allocate(1);
        space.clear(X);
        space.setRows(X, 700, Small.from(arithmetic, { rows: 1, cols: 1, data: [value] }));
        expect(space.reduce(norms(X))[0].data[0]).toBe(value);
      }),
  );

  it.each([smallestNormal / 16, largestFinite / 4])(
    "solveRight divides by pivots near %d, which have no reciprocal",
    (scale) => {
      const results = onBoth(37, arithmetic, (space, draws) => {
        const Y = draws.block(space, 3, scale);
        space.solveRight(Y, draws.triangle(arithmetic, 3, scale));
        return [readBlock(space, Y)];
      });
      // A sixteenth of the smallest normal number has four bits fewer.
      expectClose(...results[0], scale < 1 ? 4 * 16 : 4);
    },
  );

  it.each(scales)("a leaf with zero and repeated columns near %d gets an orthonormal Q", (scale) =>
    closing(tunedSpace(203, { arithmetic }), (space) => {
      const X = new Draws(2).block(space, 9, scale);
      space.clear(X.column(0));
      space.clear(X.column(5));
      space.copy(X.slice(6, 8), X.slice(2, 4));
      const A = readBlock(space, X);
      const [R] = space.reduce(leafFactors(X, [0, 203]));
      const Q = readBlock(space, X);
      expectClose(Q.adjointTimes(Q), Small.identity(arithmetic, 9), 10);
      expect(Q.times(R).minus(A).norm() / A.norm()).toBeLessThan(10 * unitRoundoff);
      for (let j = 0; j < 9; j++) {
        expect(arithmetic.real(R.get(j, j))).toBe(R.magnitude(j, j));
        expect(R.part(j + 1, j, 8 - j, 1).norm()).toBe(0);
      }
    }),
  );
});
