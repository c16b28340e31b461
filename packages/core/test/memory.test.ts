import { allocateArray, formatBytes, MemoryError } from "@orthoblock/core";
import { expect, it } from "vitest";

it.each([
  [0, "0 bytes"],
  [1536, "1.5 KiB"],
  [8e9, "7.45 GiB"],
  [8e12, "7.28 TiB"],
])("writes %d bytes as %s", (bytes, text) => expect(formatBytes(bytes)).toBe(text));

it("refuses more than the machine has, before the system hands out untouched pages", () => {
  const tooMuch = () => allocateArray(Float64Array, 1e13, "a basis");
  expect(tooMuch).toThrow(MemoryError);
  expect(tooMuch).toThrow(/^not enough memory: a basis needs 72.8 TiB, and .* is left$/);
});

it("turns a failed allocation into the same error", () => {
  class Unavailable {
    static BYTES_PER_ELEMENT = 8;
    constructor() {
      throw new RangeError("Array buffer allocation failed");
    }
  }
  expect(() => allocateArray(Unavailable, 128, "a basis")).toThrow(
    "not enough memory: a basis needs 1 KiB",
  );
});
