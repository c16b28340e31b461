import {
  type Arithmetic,
  float64,
  gram,
  inner,
  leafFactors,
  loadBlock,
  norms,
  readBlock,
  Small,
  stackBounds,
} from "@orthoblock/core";
import { bfloat16, complex, doubleDouble, float32, quadDouble } from "@orthoblock/precision";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { closing, Draws } from "./draws.js";
import {
  arithmetics,
  countPasses,
  expectClose,
  expectSame,
  onBoth,
  property,
  raggedRows,
  tunedSpace,
} from "./support.js";

const shapes = fc.record({ rows: raggedRows, cols: fc.integer({ min: 1, max: 6 }) });

afterEach(() => vi.restoreAllMocks());

describe("copy", () => {
  const pairs = arithmetics.flatMap((from) =>
    arithmetics
      .filter((to) => to !== from && (from.field === "real" || to.field === "complex"))
      .map((to) => ({ from, to })),
  );
  it.each(pairs)("rounds $from.id to $to.id as the plain space does", ({ from, to }) =>
    property(
      shapes,
      ({ rows, cols }) => {
        const [pair] = onBoth(rows, from, (space, draws) => {
          const Y = draws.block(space.withArithmetic(to), cols + 2);
          space.copy(Y.slice(1, cols + 1), draws.block(space, cols));
          return [readBlock(space, Y)];
        });
        expectSame(...pair);
      },
      10,
    ),
  );
});

describe.each([
  { stored: float32, fine: float64 },
  { stored: complex(float32), fine: complex(float64) },
])("$stored.id blocks in $fine.id", ({ stored, fine }) => {
  it("have sums with all the digits of the finer arithmetic", () =>
    property(shapes, ({ rows, cols }) => {
      const results = onBoth(rows, stored, (space, draws) => {
        const X = draws.block(space, cols + 4);
        return space.reduce(inner(X, X.slice(4), fine), gram(X, fine), norms(X, fine));
      });
      for (const pair of results) expectClose(...pair, 16);
    }));

  it("are rounded once by an update, which float32 sums would miss", () =>
    property(shapes, ({ rows, cols }) => {
      const results = onBoth(rows, stored, (space, draws) => {
        const [X, Y] = [draws.block(space, 9), draws.block(space, cols)];
        const bounds = rows > 3 ? [0, 3, rows] : [0, rows];
        const height = stackBounds(bounds, cols)[bounds.length - 1];
        space.subtractProduct(Y, X, draws.small(fine, 9, cols));
        space.scale(Y, draws.small(fine, 1, cols));
        space.solveRight(Y, draws.triangle(fine, cols));
        space.multiplyRight(Y, draws.small(fine, cols, cols));
        space.multiplyLeaves(Y, bounds, draws.small(fine, height, cols));
        return [readBlock(space, Y)];
      });
      expectSame(...results[0]);
    }));
});

describe.each([
  { stored: float64, fine: doubleDouble, finest: quadDouble },
  { stored: complex(float64), fine: complex(doubleDouble), finest: complex(quadDouble) },
])("$stored.id blocks in $fine.id", ({ stored, fine, finest }) => {
  it("have inner products as accurate as quad-double ones that are rounded", () =>
    property(
      shapes,
      ({ rows, cols }) =>
        closing(tunedSpace(rows, { arithmetic: stored }), (space) => {
          const X = new Draws(rows).block(space, Math.ceil(cols / 2) + 1);
          const [P, G] = space.reduce(inner(X, X.slice(1), fine), gram(X, fine));
          const exact = readBlock(space, X).in(finest);
          const expected = exact.adjointTimes(exact).in(fine);
          expectClose(G, expected, 16);
          expectClose(P, expected.part(0, 1, X.cols, X.cols - 1), 16);
        }),
      10,
    ));
});

describe("double-double sums", () => {
  function dot(x: number[], y: number[]) {
    return closing(tunedSpace(x.length), (space) => {
      const X = loadBlock(space, { rows: x.length, cols: 2, data: [...x, ...y] });
      return [...space.reduce(inner(X.column(0), X.column(1), doubleDouble))[0].data];
    });
  }

  it("keep the low word of each product, even of a factor near overflow", () => {
    const a = 1 + 2 ** -52;
    expect(dot([a * 2 ** 1020], [a * 2 ** -1020])).toEqual([1 + 2 ** -51, 2 ** -104]);
  });

  it("keep the low word across the parts of the rows", () => {
    const x = new Array(4096).fill(0);
    [x[0], x[1500], x[4000]] = [1, 2 ** -80, -1];
    expect(dot(x, new Array(4096).fill(1))).toEqual([2 ** -80, 0]);
  });
});

it("a queue of mixed types is one pass of the kernels", () =>
  closing(tunedSpace(3000), (space) => {
    const draws = new Draws(3);
    const X = draws.block(space, 3);
    const Y = space.withArithmetic(float32).allocate(3);
    const Z = space.withArithmetic(complex(float64)).allocate(3);
    const passes = countPasses();
    space.copy(Y, X);
    space.solveRight(Y, draws.triangle(float64, 3));
    space.copy(Z, Y);
    const [H, G] = space.reduce(
      gram(Z),
      gram(Y, float64),
      gram(X, doubleDouble),
      norms(Y, float64),
    );
    expect(passes()).toBe(1);
    expectClose(H, G.in(complex(float64)), 4);
  }));

describe.each<Arithmetic>([doubleDouble, bfloat16, complex(doubleDouble)])(
  "$id, which has no kernels",
  (other) => {
    it("is refused as the arithmetic of a space", () =>
      expect(() => tunedSpace(4, { arithmetic: other })).toThrow(`no kernels for ${other.id}`));

    it("gives the plain space's bits in a view, tile after tile", () => {
      const rows = 2311;
      const results = onBoth(rows, float64, (space, draws) => {
        const view = space.withArithmetic(other);
        const [X, Y] = [draws.block(view, 2), view.allocate(2)];
        const source = draws.block(space, 2);
        const bounds = [0, 1, 1200, rows];
        space.scale(source, draws.small(float64, 1, 2));
        view.copy(Y, source);
        view.subtractProduct(Y, X, draws.small(other, 2, 2));
        view.setRows(Y, 1023, draws.small(other, 3, 2));
        view.sparseProduct(draws.csr("real", rows, 3, -1500, 1500)).apply(Y, X);
        view.sparseSolve({ shape: "upper", strict: draws.csr("real", rows, 3, 1, 9) }).apply(X, X);
        const [stack] = view.reduce(leafFactors(Y, bounds));
        view.multiplyLeaves(Y, bounds, stack);
        const plain = new Float64Array(rows * 2 * (other.field === "real" ? 1 : 2));
        view.read(Y, plain);
        const [lengths, P] = view.reduce(norms(X), inner(X, Y));
        return [lengths, P, stack, readBlock(view, X), new Small(float64, plain.length, 1, plain)];
      });
      expectClose(...results[0], 8);
      for (const pair of results.slice(1)) expectSame(...pair);
    });
  },
);
