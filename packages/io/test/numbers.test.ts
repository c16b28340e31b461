import { parseMatrix } from "@orthoblock/io";
import fc from "fast-check";
import { expect, it } from "vitest";
import { finiteDouble, mtx } from "./support.js";

/** The engine's own conversion is the reference. */
function expectCorrectRounding(words: string[]) {
  const finite = words.filter((word) => Number.isFinite(Number(word)));
  const { data } = parseMatrix(
    mtx("array real general", `${finite.length} 1\n${finite.join("\n")}`),
  );
  expect(finite.filter((word, k) => !Object.is(data[k], Number(word)))).toEqual([]);
}

it("rounds the known hard cases correctly", () => {
  expectCorrectRounding([
    ...["-0", "-0.0e5", "0e999999999999999999999", "1e-400", "-1e-400", "1e22", "1e23", "8.5e22"],
    ...["5e-324", "2.4703282292062327e-324", "2.4703282292062328e-324", "2.2250738585072011e-308"],
    ...["1.7976931348623157e308", "9007199254740993", "9007199254740993.00000000000001"],
    `9007199254740993.${"0".repeat(900)}1`,
    `0.${"0".repeat(400)}1e401`,
    `1${"0".repeat(400)}e-400`,
  ]);
});

it("rounds doubles printed to any precision correctly", () => {
  const word = fc.tuple(finiteDouble, fc.nat(35)).map(([x, digits]) => x.toExponential(digits));
  expectCorrectRounding(fc.sample(word, { seed: 1, numRuns: 30_000 }));
});

it("rounds random digits correctly", () => {
  const digits = fc.bigInt(0n, 10n ** 16n);
  const word = fc
    .tuple(digits, digits, fc.integer({ min: -330, max: 300 }))
    .map(([whole, fraction, exponent]) => `${whole}.${fraction}e${exponent}`);
  expectCorrectRounding(fc.sample(word, { seed: 2, numRuns: 30_000 }));
});

it("rounds correctly at and beside the midpoints between doubles", () => {
  const midpoint = fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(0n, 250n));
  const words = fc.sample(midpoint, { seed: 3, numRuns: 3000 }).flatMap(([significand, shift]) => {
    // (2·significand + 1) / 2^shift, exactly in decimal, then cut short
    const exact = String((2n * significand + 1n) * 5n ** shift);
    return [17, 19, 25, 29, 30].flatMap((length) => {
      const kept = exact.slice(0, length);
      const exponent = exact.length - kept.length - Number(shift);
      return [-1n, 0n, 1n].map((step) => `${BigInt(kept) + step}e${exponent}`);
    });
  });
  expectCorrectRounding(words);
});
