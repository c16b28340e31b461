// Chains of products, on enough rows that they share a pass. The reference runs the same kernels with
// a flush after each call, so any row that a front reads too early or too late changes a bit.
import {
  type CsrLike,
  inner,
  type Operator,
  plainSpace,
  type Recurrence,
  readBlock,
  type Small,
  type Space,
} from "@orthoblock/core";
import { convectionDiffusion, unstructuredMesh } from "@orthoblock/gallery";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { runtime } from "../src/runtime.js";
import { closing, Draws } from "./draws.js";
import {
  arithmetics,
  countPasses,
  expectClose,
  expectSame,
  property,
  tunedSpace,
} from "./support.js";

Object.assign(runtime().pool, { leastSharedCost: 0, costBeforeStart: 0 });
afterEach(() => vi.restoreAllMocks());

function recurrenceOf(draws: Draws, length: number, complex: boolean): Recurrence {
  return Array.from({ length }, () => ({
    beta: { re: draws.below(3) && draws.next(), im: complex ? draws.next() : 0 },
    gamma: draws.below(3) ? 1 + draws.next() / 2 : 1,
    delta: draws.below(2) && draws.next(),
  }));
}

function flushing(space: Space, A: Operator): Operator {
  return {
    apply(X, Y) {
      space.flush();
      A.apply(X, Y);
      space.flush();
    },
  };
}

describe.each(arithmetics)("in $id", (arithmetic) => {
  it("matrix powers agree with the plain space on 1, 2 and 3 threads", () =>
    property(
      fc.record({
        rows: fc.integer({ min: 9000, max: 12_000 }),
        longestRun: fc.constantFrom(1, 60),
        band: fc.constantFrom(40, 512, 700),
      }),
      ({ rows, longestRun, band }) => {
        const powers = (space: Space) => {
          const draws = new Draws(rows);
          const A = space.sparseProduct(draws.csr(arithmetic.field, rows, longestRun, -band, band));
          const V = draws.block(space, 6);
          A.powers?.(V, recurrenceOf(draws, 4, arithmetic.field === "complex"), 4);
          return readBlock(space, V);
        };
        const [alone, ...shared] = [1, 2, 3].map((threads) =>
          closing(tunedSpace(rows, { arithmetic, threads }), powers),
        );
        expectClose(alone, closing(plainSpace(rows, { arithmetic }), powers), 8);
        for (const V of shared) expectSame(V, alone);
      },
      2,
    ));
});

it("random chains that overwrite their sources give the bits of single calls", () =>
  property(
    fc.record({
      rows: fc.integer({ min: 25_000, max: 33_000 }),
      bands: fc.tuple(fc.constantFrom(0, 1, 300), fc.constantFrom(512, 513, 1100, 20_000)),
      threads: fc.integer({ min: 1, max: 3 }),
    }),
    ({ rows, bands, threads }) => {
      const matrices = bands.map((band) => new Draws(band).csr("real", rows, 30, -band, band));
      const chain = (wrap: typeof flushing) => (space: Space) => {
        const draws = new Draws(rows);
        const products = matrices.map((A) => wrap(space, space.sparseProduct(A)));
        const V = draws.block(space, 4);
        const results: Small[] = [];
        for (let call = 0; call < 60; call++) {
          const j = draws.below(4);
          const [X, Y] = [V.column(j), V.column((j + 1 + draws.below(3)) % 4)];
          const kind = draws.below(10);
          if (kind < 4) products[kind % 2].apply(X, Y);
          else if (kind < 9) space.subtractProduct(Y, X, draws.small(V.arithmetic, 1, 1));
          else results.push(...space.reduce(inner(V, Y)));
        }
        return [...results, readBlock(space, V)];
      };
      const [chained, single] = [chain((_, A) => A), chain(flushing)].map((work) =>
        closing(tunedSpace(rows, { threads }), work),
      );
      for (const [k, actual] of chained.entries()) expectSame(actual, single[k]);
    },
    10,
  ));

describe("the passes over A for five products", () => {
  const passesFor = (A: CsrLike) =>
    closing(tunedSpace(A.rows), (space) => {
      const draws = new Draws(1);
      const [product, V] = [space.sparseProduct(A), draws.block(space, 7)];
      const run = countPasses();
      product.powers?.(V, recurrenceOf(draws, 5, false));
      space.flush();
      return run();
    });

  it("are one on a grid", () => expect(passesFor(convectionDiffusion(32))).toBe(1));

  // A mesh this small has a wide band for its rows.
  it("are three on a small reordered mesh", () => expect(passesFor(unstructuredMesh(30))).toBe(3));

  it("are five where the band is as wide as the matrix", () =>
    expect(passesFor(new Draws(1).csr("real", 20_000, 1, -20_000, 20_000))).toBe(5));
});
