import { float64, gram, InputError, MemoryError, readBlock, Small } from "@orthoblock/core";
import { convectionDiffusion } from "@orthoblock/gallery";
import { complex, float32 } from "@orthoblock/precision";
import { qr, solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { ArenaMatrix, wasmSpace, wasmSpaceOver } from "../src/index.js";
import { runtime } from "../src/runtime.js";
import { closing, Draws } from "./draws.js";
import { expectSame } from "./support.js";
import { workload } from "./workload.js";

const { arena } = runtime();

it("a thousand calls, some of which throw, do not grow the arena", () => {
  const X = new Draws(1).dense("real", 600, 4);
  const A = convectionDiffusion(4);
  const b = new Float64Array(A.rows).fill(1);
  const failing = () => {
    throw new Error("from the caller's operator");
  };
  const calls = () => {
    qr(X, { backend: "wasm" });
    solve(A, b, { backend: "wasm", maxIterations: 3 });
    expect(() => solve(failing, b, { backend: "wasm" })).toThrow("from the caller's operator");
  };
  calls();
  const { pages } = arena;
  for (let call = 0; call < 1000; call++) calls();
  expect([arena.pages, arena.bytesInUse]).toEqual([pages, 0]);
});

it("refuses more than 4 GiB without growing, and names the size and the way out", () =>
  closing(wasmSpace(2e7), (space) => {
    const { pages } = arena;
    expect(() => space.allocate(32)).toThrow(MemoryError);
    expect(() => new ArenaMatrix(2e7, 32, float64)).toThrow(
      /20000000×32 matrix needs 4.77 GiB.*4 GiB.*float32/,
    );
    expect(arena.pages).toBe(pages);
  }));

it("gives the same bits at addresses past 2 GiB, which do not fit a signed word", () => {
  const expected = closing(wasmSpace(3001), workload);
  const untouched = arena.allocate(2 ** 31, "a gap");
  try {
    for (const [k, actual] of closing(wasmSpace(3001), workload).entries())
      expectSame(actual, expected[k]);
  } finally {
    arena.free(untouched);
  }
});

describe("an ArenaMatrix", () => {
  it.each([float64, float32])(
    "is worked on in place in $id, and outlives its space",
    (arithmetic) => {
      const matrix = new ArenaMatrix(3, 1, arithmetic);
      expect([...matrix.data]).toEqual([0, 0, 0]);
      matrix.data.set([1, 2, 2]);
      const { space, X } = wasmSpaceOver(matrix);
      space.scale(X, Small.from(arithmetic, { rows: 1, cols: 1, data: [2] }));
      expect(space.reduce(gram(X))[0].get(0, 0)).toBe(36);
      expect([...readBlock(space, X).data]).toEqual([2, 4, 4]);
      space.close();
      expect([...matrix.data]).toEqual([2, 4, 4]);
      matrix.release();
      expect(() => matrix.data).toThrow("the matrix was released");
      expect(arena.bytesInUse).toBe(0);
    },
  );

  it("cannot be complex", () =>
    expect(() => new ArenaMatrix(3, 1, complex(float64))).toThrow(InputError));
});

it("a matrix from a grid takes less memory than its CSR arrays", () => {
  const A = convectionDiffusion(32);
  closing(wasmSpace(A.rows, { arithmetic: float64 }), (space) => {
    const before = runtime().arena.bytesInUse;
    space.sparseProduct(A);
    const csr = A.data.byteLength + A.indices.byteLength + A.indptr.byteLength;
    expect(runtime().arena.bytesInUse - before).toBeLessThan(0.7 * csr);
  });
});
