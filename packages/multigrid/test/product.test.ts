import { float64, Small } from "@orthoblock/core";
import { wasmSpace } from "@orthoblock/kernels";
import { complex } from "@orthoblock/precision";
import { sorted, toDense, transposed } from "@orthoblock/sparse";
import fc from "fast-check";
import { expect, it } from "vitest";
import { runtime } from "../../kernels/src/runtime.js";
import { closing, Draws } from "../../kernels/test/draws.js";
import { product, transpose } from "../src/product.js";
import { SetUp } from "../src/set-up.js";

/** A few rows are far longer than the rest, so that the sample misjudges their bands. */
function uneven(draws: Draws, field, rows, cols) {
  const [indptr, indices] = [[0], []];
  for (let i = 0; i < rows; i++) {
    const count = draws.below(40) === 0 ? cols : draws.below(3);
    for (let k = 0; k < count; k++) indices.push(draws.below(cols));
    indptr.push(indices.length);
  }
  const data = Float64Array.from(draws.dense(field, indices.length, 1).data);
  return {
    rows,
    cols,
    indptr: Int32Array.from(indptr),
    indices: Int32Array.from(indices),
    data,
    field,
  };
}

function withSetUp(work: (setUp: SetUp) => void) {
  closing(wasmSpace(0), (space) => {
    const [setUp, before] = [new SetUp(space), runtime().arena.bytesInUse];
    work(setUp);
    setUp.close();
    expect(runtime().arena.bytesInUse).toBe(before);
  });
}

it("multiplies and transposes as dense matrices do", () =>
  fc.assert(
    fc.property(
      fc.tuple(fc.constantFrom(1, 31, 200), fc.constantFrom(1, 7, 90), fc.nat()),
      fc.constantFrom(["real", "real"], ["complex", "real"], ["real", "complex"]),
      fc.boolean(),
      ([rows, cols, seed], [left, right], adds) =>
        withSetUp((setUp) => {
          const draws = new Draws(seed);
          const [A, B] = [uneven(draws, left, rows, rows), uneven(draws, right, rows, cols)];
          const dense = (M) => Small.from(complex(float64), toDense(M));
          const C = product(setUp, A, B, { factor: -2, adds });
          const image = dense(A).times(dense(B));
          const wanted = (adds ? dense(B) : dense(B).minus(dense(B))).minus(image).minus(image);
          expect(dense(C).minus(wanted).norm()).toBeLessThanOrEqual(1e-14 * wanted.norm());
          expect(sorted(C).indices.length).toBe(C.indices.length);
          if (right === "real")
            expect(toDense(transpose(setUp, B))).toEqual(toDense(transposed(B)));
        }),
    ),
    { seed: 1, numRuns: 40 },
  ));

it("keeps the largest entries of a row, and its sum", () =>
  withSetUp((setUp) => {
    const row = (...data) => ({
      ...{ rows: 1, cols: data.length, indptr: Int32Array.of(0, data.length) },
      ...{ indices: Int32Array.from(data.keys()), data: Float64Array.from(data) },
    });
    const kept = product(setUp, row(1), row(1, 6, 3, 2), { mostEntries: 2 });
    expect([...toDense(kept).data]).toEqual([0, 8, 4, 0]);
  }));
