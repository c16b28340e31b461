import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { pack } from "../scripts/pack.js";
import { fusedKernels, packedKernels, portableKernels } from "../src/embedded.js";
import { unpack } from "../src/unpack.js";

it("unpacks what was packed", () =>
  fc.assert(
    fc.property(fc.uint8Array({ max: 2, maxLength: 400, size: "max" }), (bytes) => {
      expect(unpack(pack(Buffer.from(bytes)))).toEqual(bytes);
    }),
    { seed: 1 },
  ));

it.each([
  ["portable", portableKernels],
  ["fused", fusedKernels],
])("embeds the %s module as it was compiled", (name, { from, to }) => {
  const compiled = readFileSync(new URL(`../wasm/${name}.wasm`, import.meta.url));
  expect(compiled.equals(unpack(packedKernels).subarray(from, to))).toBe(true);
});
