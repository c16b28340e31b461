import fc from "fast-check";
import { expect, it } from "vitest";
import { Candidates } from "../src/lu/candidates.js";

it("keeps exactly the largest candidates in their order, the earlier ones in a tie", () => {
  const holds = (sizes, most) => {
    const candidates = new Candidates(sizes.length);
    for (const [column, size] of sizes.entries()) candidates.add(column, size);
    candidates.keepLargest(most);
    const ranked = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
    const expected = ranked.slice(0, most).sort((a, b) => a - b);
    expect(Array.from(candidates.columns.subarray(0, candidates.count))).toEqual(expected);
  };
  const sizes = fc.array(fc.nat(8), { maxLength: 30, size: "max" });
  fc.assert(fc.property(sizes, fc.nat(20), holds), { seed: 1, numRuns: 300 });
});

it("never drops a NaN, which must be reported as an overflow", () => {
  const candidates = new Candidates(5);
  for (const [column, size] of [3, 1, Number.NaN, 2, 5].entries()) candidates.add(column, size);
  candidates.dropUpTo(1);
  candidates.keepLargest(1);
  expect(candidates.columns.subarray(0, candidates.count)).toContain(2);
});
