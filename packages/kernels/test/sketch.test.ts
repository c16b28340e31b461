import { float64, loadBlock, type RandomSketch, Small, sketchOf } from "@orthoblock/core";
import { complex, doubleDouble, float32 } from "@orthoblock/precision";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { closing, Draws, everySketch } from "./draws.js";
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

const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const key = (most: number) => ({
  size: fc.integer({ min: 1, max: most }),
  seed: word,
  stream: word,
});
const sketches: Record<string, fc.Arbitrary<RandomSketch>> = {
  gaussian: fc.record({ kind: fc.constant("gaussian"), ...key(9) }),
  rademacher: fc.record({ kind: fc.constant("rademacher"), ...key(9) }),
  sparseSign: fc
    .record({
      kind: fc.constant("sparseSign"),
      ...key(3000),
      nonzeros: fc.integer({ min: 1, max: 13 }),
    })
    .map((sketch) => ({ ...sketch, nonzeros: Math.min(sketch.nonzeros, sketch.size) })),
  hadamard: fc
    .record({
      kind: fc.constant("hadamard"),
      ...key(700),
      order: fc.constantFrom(1, 8, 256, 1024, 4096, 2 ** 32),
    })
    .map((sketch) => ({ ...sketch, size: Math.min(sketch.size, sketch.order) })),
};

const types = [
  ...arithmetics.map((stored) => ({ stored, sums: stored })),
  { stored: float32, sums: float64 },
  { stored: complex(float32), sums: complex(float64) },
];

describe.each(Object.keys(sketches))("a %s sketch is the plain space's", (kind) => {
  const cases = fc.record({
    sketch: sketches[kind],
    rows: raggedRows,
    cols: fc.integer({ min: 1, max: 11 }),
    top: fc.integer({ min: 0, max: 3 }),
    skipped: fc.constantFrom(0, 0, 0.3, 1),
  });
  it.each(types)("for $stored.id in $sums.id", ({ stored, sums }) =>
    property(
      cases,
      ({ sketch, rows, cols, top, skipped }) => {
        const results = onBoth(rows + top, stored, (space, draws) =>
          space.withTail(top, [draws.block(space, cols)], (tail, [X]) => {
            const options = { arithmetic: sums, from: Math.floor(skipped * rows) };
            return tail.reduce(
              sketchOf(X, sketch, options),
              sketchOf(X.column(0), sketch, options),
            );
          }),
        );
        // A sum may cancel to far less than its terms, which are of size 1.
        for (const [actual, expected] of results)
          expectClose(actual, expected, 32, Math.sqrt(rows * expected.cols));
      },
      8,
    ),
  );
});

it.each(everySketch(131))("each entry of a $kind Θ is the plain space's", (sketch) => {
  const [[actual, expected]] = onBoth(70, float64, (space) =>
    space.reduce(sketchOf(loadBlock(space, Small.identity(float64, 70)), sketch)),
  );
  if (sketch.kind !== "gaussian") return expectSame(actual, expected);
  // The plain space rounds an angle of up to 2π, and turns a radius of up to 7 by it.
  const error = Math.max(...actual.minus(expected).data.map(Math.abs));
  expect(error * Math.sqrt(sketch.size)).toBeLessThan(64 * float64.unitRoundoff);
});

it.each(everySketch(5))("a $kind sketch without a kernel runs tile after tile", (sketch) => {
  const [pair] = onBoth(2311, float64, (space, draws) =>
    space.reduce(sketchOf(draws.block(space, 2), sketch, { arithmetic: doubleDouble, from: 7 })),
  );
  expectClose(...pair, 32);
});

describe.each(everySketch(37))("a $kind sketch of a rank's share", (sketch) => {
  it.each([1, 301, 1024])("adds up to the whole with the rest, cut at row %i", (cut) =>
    closing(tunedSpace(2311), (space) => {
      const X = new Draws(1).block(space, 3);
      const bounds = [0, cut, space.rows];
      const shares: Small[] = [];
      const passes = countPasses();
      space.forEachLeaf(bounds, [X], (leaf, [W], k) => {
        shares.push(...leaf.reduce({ ...sketchOf(W, sketch), firstRow: bounds[k] }));
      });
      expect(passes()).toBe(2);
      expectClose(shares[0].plus(shares[1]), ...space.reduce(sketchOf(X, sketch)), 32);
    }),
  );

  it.each([77, 2 ** 31 + 5, 2 ** 32 - 3000, 2 ** 32 - 600])(
    "is the plain space's from row %i on",
    (firstRow) => {
      const [pair] = onBoth(600, float64, (space, draws) =>
        space.reduce({ ...sketchOf(draws.block(space, 2), sketch, { from: 7 }), firstRow }),
      );
      expectClose(...pair, 32);
    },
  );
});

it("sketches ride on the pass of the queued operations", () =>
  closing(tunedSpace(3000), (space) => {
    const draws = new Draws(1);
    const X = draws.block(space, 3);
    const passes = countPasses();
    space.solveRight(X, draws.triangle(float64, 3));
    const asks = everySketch(16).map((sketch) => sketchOf(X, sketch));
    const fused = space.reduce(...asks);
    expect(passes()).toBe(1);
    for (const [k, P] of space.reduce(...asks).entries()) expectSame(fused[k], P);
  }));
