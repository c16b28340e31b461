// These also run on the native kernels, and under AddressSanitizer.
import { type CsrLike, InputError, readBlock, type Space } from "@orthoblock/core";
import { laplacian, stokes } from "@orthoblock/gallery";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { closing, Draws } from "../../kernels/test/draws.js";
import {
  arithmetics,
  expectSame,
  property,
  subject,
  tunedSpace,
} from "../../kernels/test/support.js";
import { choleskyWith, lu, luWith } from "../src/index.js";
import { analyse, factor, fromPlan, inverseOf } from "../src/internal.js";
import { drawMatrix, KINDS, plusIdentity, shuffled } from "./matrices.js";

const ORDERS = ["auto", "minimum-degree", "nested-dissection", "given"] as const;

/** Solves for B = AZ, and expects a small normwise backward error. */
function solved(space: Space, A: CsrLike, recipe, cols = 1) {
  const product = space.sparseProduct(A);
  const [B, X] = [space.allocate(cols), new Draws(3).block(space, cols)];
  const sizeOfZ = readBlock(space, X).norm();
  product.apply(X, B);
  const b = readBlock(space, B);
  recipe.build(space, A).apply(B, X);
  product.apply(X, B);
  const x = readBlock(space, X);
  const largest = Array.from(A.data).reduce((most, a) => Math.max(most, Math.abs(a)), 0);
  const scale = space.arithmetic.unitRoundoff * largest * Math.max(x.norm(), sizeOfZ);
  expect(readBlock(space, B).minus(b).norm()).toBeLessThanOrEqual(2000 * scale);
  return x;
}

const shapes = fc.oneof(
  fc.tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 4 }), fc.constant(12)),
  fc.tuple(
    fc.integer({ min: 100, max: 500 }),
    fc.integer({ min: 2, max: 3 }),
    fc.constantFrom(8, 40, 500),
  ),
  fc.tuple(fc.integer({ min: 20, max: 140 }), fc.constant(40), fc.constant(140)),
);

describe.each(arithmetics)("sparse factors in $id", (arithmetic) => {
  it.each(KINDS)("solve a %s matrix in any order", (kind) => {
    const cases = fc.tuple(
      fc.nat(),
      shapes,
      fc.constantFrom(...ORDERS),
      fc.constantFrom(1, 1, 3, 18),
    );
    property(
      cases,
      ([seed, shape, name, cols]) => {
        const draws = new Draws(seed);
        const A = drawMatrix(draws, arithmetic.field, kind, shape);
        const order = name === "given" ? shuffled(draws, A.rows) : name;
        closing(tunedSpace(A.rows, { arithmetic }), (space) => {
          solved(space, A, luWith({ order }), cols);
          if (kind === "definite") solved(space, A, choleskyWith({ order }), cols);
        });
      },
      12,
    );
  });

  it.each(["definite", "hollow", "weak"] as const)(
    "are the same on any threads for a %s matrix",
    (kind) => {
      const A = drawMatrix(new Draws(1), arithmetic.field, kind, [1500, 3, 150]);
      const recipe = luWith({ order: "nested-dissection" });
      const [one, ...others] = [1, 2, 5].map((threads) =>
        closing(tunedSpace(A.rows, { arithmetic, threads }), (space) => solved(space, A, recipe)),
      );
      for (const other of others) expectSame(other, one);
    },
  );

  it("solve a singular saddle point, whose real factors serve any field", () => {
    const A = stokes(12, 0);
    closing(tunedSpace(A.rows, { arithmetic }), (space) => solved(space, A, lu, 2));
  });
});

describe("a plan", () => {
  it("serves new values of any symmetry, and no other pattern", () => {
    const A = laplacian(20, 2);
    closing(tunedSpace(A.rows), (space) => {
      const recipe = fromPlan(analyse(space, A));
      solved(space, A, recipe);
      solved(space, { ...A, data: new Draws(2).numbers(A.data.length) }, recipe);
      const moved = { ...A, indices: A.indices.with(2, 21) };
      expect(() => recipe.build(space, moved)).toThrow("does not have the pattern");
    });
  });

  it("takes rows that are unsorted, repeat a column or are empty", () => {
    property(fc.nat(), (seed) => {
      const A = new Draws(seed).csr("real", 150, 4, -20, 20);
      closing(tunedSpace(A.rows), (space) => {
        const plan = analyse(space, A);
        const factors = factor(space, plan, A, { anyRank: true });
        plan.release();
        solved(space, A, { build: () => inverseOf(space, factors) });
      });
    });
  });

  it("predicts a dense matrix exactly, and less work by dissection on a cube", () => {
    const dense = drawMatrix(new Draws(1), "real", "weak", [30, 400, 30]);
    expect(closing(tunedSpace(30), (space) => analyse(space, dense))).toMatchObject({
      entries: 900,
      flops: 18000,
    });
    const cube = laplacian(16, 3);
    const [natural, degree, dissection] = closing(tunedSpace(cube.rows), (space) =>
      [cube.indptr.slice(1).map((_, i) => i), "minimum-degree", "nested-dissection"].map(
        (order) => analyse(space, cube, { order }).flops,
      ),
    );
    expect(degree).toBeLessThan(0.5 * natural);
    expect(dissection).toBeLessThan(0.8 * degree);
  });

  it("dissects graphs that fall apart", () => {
    property(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 400 })), ([seed, reach]) => {
      const A = plusIdentity(new Draws(seed).csr("real", 900, 1 + (seed % 200), -reach, reach));
      closing(tunedSpace(A.rows), (space) => {
        solved(space, A, luWith({ order: "nested-dissection" }));
      });
    });
  });

  it("sets a dense row aside", () => {
    const n = 3000;
    const indptr = Int32Array.from({ length: n + 1 }, (_, i) => (i === 0 ? 0 : n + i - 1));
    const indices = Int32Array.from({ length: 2 * n - 1 }, (_, k) => (k < n ? k : k - n + 1));
    const arrow = { rows: n, cols: n, indptr, indices, data: new Float64Array(2 * n - 1).fill(1) };
    closing(tunedSpace(n), (space) => {
      expect(analyse(space, arrow).entries).toBeLessThan(5 * n);
      solved(space, arrow, lu);
    });
  });

  it("stays inside its arrays whatever they hold", () => {
    const draws = new Draws(4);
    const A = drawMatrix(draws, "real", "weak", [60, 3, 20]);
    const sound = {
      indptr: A.indptr,
      indices: A.indices,
      data: A.data,
      order: shuffled(draws, 60),
    };
    let refused = 0;
    for (let k = 0; k < 200; k++) {
      const [name, array] = Object.entries(sound)[k % 4];
      const wrong = [-1, 0, 7, 59, 60, 2 ** 31 - 1, 1e308, 5e-324, Number.NaN][draws.below(9)];
      const { order, ...arrays } = {
        ...sound,
        [name]: array.with(draws.below(array.length), wrong),
      };
      closing(tunedSpace(60), (space) => {
        const X = draws.block(space, 1);
        const recipe = k % 3 ? luWith({ order }) : k % 2 ? lu : fromPlan(analyse(space, A));
        try {
          recipe.build(space, { ...A, ...arrays }).apply(X, X);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          refused++;
        }
      });
    }
    expect(refused).toBeGreaterThan(60);
    expect(refused).toBeLessThan(180);
  });

  it("and its factors are gone when their space has closed", () => {
    const A = laplacian(5, 2);
    const made = closing(tunedSpace(25), (space) => {
      const plan = analyse(space, A);
      return [plan, factor(space, plan, A)];
    });
    for (const { id } of made)
      expect(() => subject.machine.call("freeHeld", { held: id })).toThrow("no plan or factors");
  });
});
