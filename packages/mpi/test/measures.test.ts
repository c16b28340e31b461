import { describeWithMpi } from "test-support";
import { expect, test } from "vitest";
import { agreedReport } from "./support.js";

describeWithMpi("the measures of stability on ranks, one of them empty", () => {
  test("are those of one process", () => {
    const { "κ near 1/u": extreme, ...ratios } = agreedReport("measures", 3);
    expect(Object.keys(ratios)).toHaveLength(11);
    for (const [name, ratio] of Object.entries(ratios)) expect(ratio, name).toBeCloseTo(1, 10);
    expect(extreme).toBeCloseTo(1, 2);
  }, 120_000);
});
