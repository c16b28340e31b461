import { describeWithMpi } from "test-support";
import { expect, test } from "vitest";
import { agreedReport } from "./support.js";

describeWithMpi("every muscle and skeleton conforms", () => {
  test.each([1, 2, 3, 4])(
    "on %i ranks, of which some have two rows or none",
    (count) => {
      expect(agreedReport("conformance", count).slice(0, 10)).toEqual([]);
    },
    300_000,
  );
});
