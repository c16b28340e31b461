import { nativeAvailable } from "@orthoblock/native";
import { describeWithMpi } from "test-support";
import { expect, test } from "vitest";
import { agreedReport } from "./support.js";

describeWithMpi("every muscle and skeleton conforms", () => {
  test.each([1, 2, 3, 4])(
    "on %i ranks, of which some have two rows or none",
    (count) => {
      const { failures, backend } = agreedReport("conformance", count);
      expect(failures.slice(0, 10)).toEqual([]);
      expect(backend).toBe(nativeAvailable() && count !== 2 ? "native" : "wasm");
    },
    300_000,
  );
});
