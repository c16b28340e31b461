import { type Field, inner, readBlock, type Small } from "@orthoblock/core";
import fc from "fast-check";
import { describe, it } from "vitest";
import { arithmetics, expectClose, onBoth, property, raggedRows } from "./support.js";

describe.each(arithmetics)("sparse kernels agree with the plain space in $id", (arithmetic) => {
  const shapes = fc.record({
    rows: raggedRows,
    cols: fc.integer({ min: 1, max: 3 }),
    longestRun: fc.constantFrom(1, 4, 30, 900),
    band: fc.constantFrom(1, 3, 40, 2000),
    field: fc.constantFrom<Field>("real", arithmetic.field),
    flags: fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
  });

  it("the product, between updates and a reduction", () =>
    property(
      shapes,
      ({ rows, cols, longestRun, band, field }) => {
        const results = onBoth(rows, arithmetic, (space, draws): Small[] => {
          const A = space.sparseProduct(draws.csr(field, rows, longestRun, -band, band));
          const V = draws.block(space, 3 * cols + 1);
          const [X, Y, Z] = [0, 1, 2].map((k) => V.slice(k * cols, (k + 1) * cols));
          space.scale(X, draws.small(arithmetic, 1, cols));
          A.apply(X, Y);
          space.subtractProduct(Y, X, draws.small(arithmetic, cols, cols));
          A.apply(Y, Z);
          space.copy(X, Z);
          return [...space.reduce(inner(V, V.slice(cols))), readBlock(space, V)];
        });
        expectClose(...results[0], 16);
        expectClose(...results[1], 2);
      },
      40,
    ));

  it("the product with entries on both sides of the reach of 16 bits", () => {
    const rows = 34_001;
    const [pair] = onBoth(rows, arithmetic, (space, draws) => {
      const sign = arithmetic.field === "real" ? 1 : -1;
      const [least, most] = [31_500 * sign, 33_500 * sign].sort((a, b) => a - b);
      const V = draws.block(space, 2);
      space.sparseProduct(draws.csr("real", rows, 3, least, most)).apply(V.column(0), V.column(1));
      return [readBlock(space, V.column(1))];
    });
    expectClose(...pair, 2);
  });

  it("substitution, in place or not, with or without a diagonal", () =>
    property(
      shapes,
      ({ rows, cols, longestRun, band, field, flags: [upper, unit, inPlace] }) => {
        const [pair] = onBoth(rows, arithmetic, (space, draws) => {
          const T = space.sparseSolve({
            shape: upper ? "upper" : "lower",
            strict: draws.csr(field, rows, longestRun, upper ? 1 : -band, upper ? band : -1),
            inverseDiagonal: unit ? undefined : draws.dense(field, rows, 1).data,
          });
          const V = draws.block(space, 2 * cols + 1);
          T.apply(V.slice(0, cols), inPlace ? V.slice(0, cols) : V.slice(cols, 2 * cols));
          return [readBlock(space, V)];
        });
        expectClose(...pair, 4);
      },
      60,
    ));
});
