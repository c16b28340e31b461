import fc from "fast-check";
import { expect, it } from "vitest";
import { checkCsr } from "../src/index.js";

it("finds a bad index at any place of a typed array", () => {
  const bad = fc.constantFrom(-1, 9, 10, 2 ** 31 - 1, -(2 ** 31));
  const property = fc.property(
    fc.integer({ min: 1, max: 20 }),
    fc.nat(),
    bad,
    (count, k, index) => {
      const indices = Int32Array.from({ length: count }, (_, j) => j % 9);
      const A = { rows: 1, cols: 9, indptr: [0, count], indices, data: new Float64Array(count) };
      checkCsr(A, "A");
      indices[k % count] = index;
      expect(() => checkCsr(A, "A")).toThrow(`indices[${k % count}] is ${index},`);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
