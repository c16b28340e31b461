import {
  float64,
  gram,
  InputError,
  loadBlock,
  MemoryError,
  readBlock,
  Small,
  sketchOf,
} from "@orthoblock/core";
import { complex, float32 } from "@orthoblock/precision";
import { expect, it } from "vitest";
import { closing } from "../../kernels/test/draws.js";
import { nativeSpace } from "../src/index.js";
import { runtime } from "../src/runtime.js";
import { describeNative } from "./support.js";

const A = { rows: 3, cols: 3, indptr: [0, 1, 2, 3], indices: [2, 1, 0], data: [1, 2, 3] };

describeNative("the border", () => {
  it("takes the empty block after the last column of a tail", () =>
    closing(nativeSpace(20), (space) => {
      const X = loadBlock(space, Small.identity(float64, 20, 2));
      const answers = space.withTail(1, [X], (tail, [A]) => tail.reduce(gram(A), gram(A.slice(2))));
      expect(answers.map(({ data }) => [...data])).toEqual([[0, 0, 0, 1], []]);
    }));

  it.each([
    [{ indices: [2, 3, 0] }, "not a column"],
    [{ indices: [2, -1, 0] }, "not a column"],
    [{ indices: [2, 2 ** 32 + 1, 0] }, "not a column"],
    [{ indices: [2, 0.5, 0] }, "not a column"],
    [{ indptr: [0, 2, 1, 3] }, "indptr must rise"],
    [{ indptr: [1, 1, 2, 3] }, "indptr must rise"],
    [{ indptr: [0, 1, 2, 4] }, "shorter than indptr says"],
    [{ indptr: [0, 1, 2] }, "one entry more"],
    [{ data: [1, 2] }, "shorter than indptr says"],
  ])("refuses a sparse matrix with %j", (change, message) =>
    closing(nativeSpace(3), (space) => {
      const bad = { ...A, ...change };
      expect(() => space.sparseProduct(bad)).toThrow(InputError);
      expect(() => space.sparseProduct(bad)).toThrow(message);
      expect(() => space.sparseSolve({ shape: "lower", strict: bad })).toThrow(message);
    }),
  );

  it("keeps its own copy of the indices", () =>
    closing(nativeSpace(3), (space) => {
      const indices = Int32Array.from(A.indices);
      const product = space.sparseProduct({ ...A, indices });
      indices.fill(2 ** 30);
      const V = loadBlock(space, { rows: 3, cols: 2, data: [1, 10, 100, 0, 0, 0] });
      product.apply(V.column(0), V.column(1));
      expect([...readBlock(space, V.column(1)).data]).toEqual([100, 20, 3]);
    }));

  it("lets no NaN through the gaps in a diagonal", () =>
    closing(nativeSpace(64), (space) => {
      const indices = Array.from({ length: 64 }, (_, i) => i).filter((i) => i !== 40);
      const indptr = Array.from({ length: 65 }, (_, i) => (i > 40 ? i - 1 : i));
      const D = space.sparseProduct({ rows: 64, cols: 64, indptr, indices, data: indices });
      const data = new Float64Array(128).fill(1).fill(NaN, 40, 41);
      const V = loadBlock(space, { rows: 64, cols: 2, data });
      D.apply(V.column(0), V.column(1));
      expect([...readBlock(space, V.column(1)).data.subarray(39, 42)]).toEqual([39, 0, 41]);
    }));

  it.each([
    [[]],
    [[1]],
    [[[0, 1]]],
    [[new Uint8Array(64)]],
    [[new Float32Array(9)]],
    [[new Float64Array(0)]],
  ])("refuses the arguments %j in every call that reads them", (given) => {
    for (const name of ["describe", "countTasks", "perform", "prepare"])
      expect(() => runtime().addon[name](...given)).toThrow(
        expect.objectContaining({ code: "EINVAL" }),
      );
  });

  it("refuses sums that cannot fit in memory, and works on", () =>
    closing(nativeSpace(4), (space) => {
      const X = space.allocate(2 ** 14);
      const huge = { kind: "gaussian", size: 2 ** 30, seed: 0, stream: 0 } as const;
      expect(() => space.reduce(sketchOf(X, huge))).toThrow(MemoryError);
      space.write(X.column(0), { rows: 4, cols: 1, data: [1, 1, 1, 1] });
      expect(space.reduce(gram(X.column(0)))[0].get(0, 0)).toBe(4);
    }));

  it("names the instruction sets that it has", () =>
    expect(() => nativeSpace(3, { instructionSet: "sve" })).toThrow(
      /one of .*portable here, got sve/,
    ));
});

describeNative("a borrowed array", () => {
  const twice = (arithmetic) => Small.from(arithmetic, { rows: 1, cols: 1, data: [2] });

  it.each([
    [float64, Float64Array, ArrayBuffer],
    [float32, Float32Array, SharedArrayBuffer],
  ])("is worked on where it lies, in $0.id", (arithmetic, Type, Memory) => {
    const memory = new Type(new Memory(5 * Type.BYTES_PER_ELEMENT));
    memory.set([7, 1, 2, 3, 7]);
    closing(nativeSpace(3, { arithmetic }), (space) => {
      space.scale(
        space.borrow({ rows: 3, cols: 1, data: memory.subarray(1, 4) }),
        twice(arithmetic),
      );
      space.flush();
    });
    expect([...memory]).toEqual([7, 2, 4, 6, 7]);
  });

  it("is refused once its buffer was transferred", () =>
    closing(nativeSpace(300), (space) => {
      const data = new Float64Array(300);
      space.scale(space.borrow({ rows: 300, cols: 1, data }), twice(float64));
      structuredClone(data, { transfer: [data.buffer] });
      expect(() => space.flush()).toThrow("a matrix does not fit its array");
    }));

  it.each([
    [float64, { rows: 3, cols: 2, data: new Float64Array(5) }],
    [float64, { rows: 2, cols: 3, data: new Float64Array(6) }],
    [float64, { rows: 3, cols: 1, data: new Float32Array(3) }],
    [complex(float64), { rows: 3, cols: 1, data: new Float64Array(6), field: "complex" }],
  ])("must suit the space: case %#", (arithmetic, matrix) =>
    closing(nativeSpace(3, { arithmetic }), (space) =>
      expect(() => space.borrow(matrix)).toThrow(InputError),
    ),
  );

  // Only the pages that are touched exist.
  it("may reach past 4 GiB", () =>
    closing(nativeSpace(1000), (space) => {
      const cols = 600_000;
      const data = new Float64Array(1000 * cols).fill(3, -1000);
      const last = space.borrow({ rows: 1000, cols, data }).column(cols - 1);
      space.scale(last, twice(float64));
      expect(space.reduce(gram(last))[0].get(0, 0)).toBe(36_000);
      expect([data.at(-1001), data.at(-1000), readBlock(space, last).get(5, 0)]).toEqual([0, 6, 6]);
    }));
});
