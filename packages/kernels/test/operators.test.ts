import {
  type Field,
  gather,
  gram,
  inner,
  loadBlock,
  norms,
  plainSpace,
  post,
  readBlock,
  sibling,
  subtractApplied,
} from "@orthoblock/core";
import { doubleDouble } from "@orthoblock/precision";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { closing, Draws } from "./draws.js";
import {
  arithmetics,
  expectClose,
  expectSame,
  onBoth,
  property,
  raggedRows,
  subject,
  tunedSpace,
} from "./support.js";

/** Rows of up to `longest` entries anywhere, with repeats and empty rows, or else a band. */
function rectangular(draws: Draws, field: Field, rows, cols, longest, banded = false) {
  const [indptr, indices] = [[0], [] as number[]];
  for (let i = 0; i < rows; i++) {
    const count = cols === 0 ? 0 : banded ? longest : draws.below(longest + 1);
    for (let k = 0; k < count; k++) {
      const column = banded ? i + 2 * k - 3 : draws.below(cols);
      if (column >= 0 && column < cols) indices.push(column);
    }
    indptr.push(indices.length);
  }
  const { data } = draws.dense(field, indices.length, 1);
  return { rows, cols, indptr, indices, data, field };
}

describe.each(arithmetics)("operators between two spaces in $id", (arithmetic) => {
  const shapes = fc.record({
    rows: fc.oneof(raggedRows, fc.constant(0)),
    height: fc.oneof(raggedRows, fc.constantFrom(0, 70_000)),
    cols: fc.integer({ min: 1, max: 3 }),
    longest: fc.constantFrom(1, 5, 5, 200),
    banded: fc.boolean(),
    field: fc.constantFrom<Field>("real", arithmetic.field),
  });

  it("agree with the plain space in products, their adjoints and subtractions", () =>
    property(shapes, ({ rows, height, cols, longest, banded, field }) => {
      const results = onBoth(rows, arithmetic, (range, draws) => {
        const domain = sibling(range, height);
        const matrix = rectangular(draws, field, rows, height, longest, banded);
        const A = range.sparseProduct(matrix, domain);
        const [X, Z] = [draws.block(domain, cols), draws.block(domain, cols)];
        const Y = draws.block(range, cols);
        domain.scale(X, draws.small(arithmetic, 1, cols));
        A.apply(X, Y);
        subtractApplied(range, A, Z, Y);
        A.applyAdjoint(Y, Z);
        domain.subtractProduct(Z, X, draws.small(arithmetic, cols, cols));
        return [...range.reduce(norms(Y)), readBlock(range, Y), readBlock(domain, Z)];
      });
      for (const pair of results) expectClose(...pair, 32);
    }));

  it("have an adjoint with (Ax)ᴴy = xᴴ(Aᴴy), and the same bits on any threads", () => {
    const [rows, height] = [30_011, 700];
    const matrix = rectangular(new Draws(1), arithmetic.field, rows, height, 8);
    const [alone, shared] = [1, 3].map((threads) =>
      closing(tunedSpace(rows, { arithmetic, threads }), (range) => {
        const [domain, draws] = [sibling(range, height), new Draws(2)];
        const A = range.sparseProduct(matrix, domain);
        const [x, y] = [draws.block(domain, 2), draws.block(range, 2)];
        A.apply(x.column(0), y.column(1));
        A.applyAdjoint(y.column(0), x.column(1));
        const [left, sizes] = range.reduce(inner(y.column(1), y.column(0)), norms(y));
        const [right] = domain.reduce(inner(x.column(0), x.column(1)));
        expectClose(left, right, 4, sizes.magnitude(0, 0) * sizes.magnitude(0, 1));
        return readBlock(domain, x);
      }),
    );
    expectSame(shared, alone);
  });
});

describe.each([
  ["the kernels", tunedSpace],
  ["the plain space", plainSpace],
])("siblings on %s", (_, open) => {
  const values = (space, X) => [...readBlock(space, X).toDense().data];

  it.each(["float64", "double-double"])("gather rows and scatter-add them in %s", (id) =>
    closing(open(4), (opened) => {
      const fine = id === "float64" ? opened : opened.withArithmetic(doubleDouble);
      const coarse = sibling(fine, 3);
      const G = gather(coarse, fine, [2, 0, 2]);
      const [x, y] = [
        loadBlock(fine, { rows: 4, cols: 1, data: [1, 2, 3, 4] }),
        coarse.allocate(1),
      ];
      G.apply(x, y);
      G.applyAdjoint(y, x);
      expect(values(coarse, y)).toEqual([3, 1, 3]);
      expect(values(fine, x)).toEqual([1, 0, 6, 0]);
    }),
  );

  it("visit a block at its place in the queue", () =>
    closing(open(2), (space) => {
      const X = loadBlock(space, { rows: 2, cols: 2, data: [1, 2, 0, 0] });
      const seen = [];
      space.copy(X.column(1), X.column(0));
      space.visit(X.column(1), ({ data }) => seen.push(...data) && data.fill(7));
      space.copy(X.column(0), X.column(1));
      expect(seen).toEqual([]);
      expect([values(space, X), seen]).toEqual([Array(4).fill(7), [1, 2]]);
    }));

  it("answer a posted ask for the blocks as they were", () =>
    closing(open(2), (space) => {
      const x = loadBlock(space, { rows: 2, cols: 1, data: [3, 4] });
      const posted = post(space, gram(x));
      space.clear(x);
      expect([posted()[0].get(0, 0), space.reductions]).toEqual([25, 1]);
    }));

  it("refuse a block of the wrong height, a stranger, and work after the close", () => {
    const space = open(4);
    const other = sibling(space, 3);
    expect(() => space.clear(other.allocate(1))).toThrow("a block of 4 rows, got one of 3");
    expect(() => gather(other, space, [0, 1, 4])).toThrow("a space of 4 rows has no row 4");
    expect(() => gather(other, plainSpace(4), [0, 1, 2])).toThrow("must be a sibling");
    space.close();
    expect(() => other.allocate(1)).toThrow("the space is closed");
  });
});

it("restricts, smooths and prolongs in one call of the kernels", () =>
  closing(tunedSpace(3000), (fine) => {
    const [coarse, draws] = [sibling(fine, 800), new Draws(1)];
    const P = fine.sparseProduct(rectangular(draws, "real", 3000, 800, 3), coarse);
    const smoother = coarse.sparseSolve({
      shape: "lower",
      strict: draws.csr("real", 800, 4, -3, -1),
    });
    const [r, e] = [draws.block(fine, 1), coarse.allocate(1)];
    const calls = vi.spyOn(subject.machine, "perform");
    P.applyAdjoint(r, e);
    smoother.apply(e, e);
    P.subtractFrom(e, r);
    expect(fine.reduce(norms(r))[0].get(0, 0)).toBeGreaterThan(0);
    expect(calls).toHaveBeenCalledTimes(1);
    calls.mockRestore();
  }));
