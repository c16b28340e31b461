import { type Arithmetic, float64, plainSpace, type Small, type Space } from "@orthoblock/core";
import { complex, float32 } from "@orthoblock/precision";
import fc from "fast-check";
import { expect, vi } from "vitest";
import { spaceOn, type TunedSpaceOptions } from "../src/index.js";
import { wasmMachine } from "../src/wasm-machine.js";
import { closing, Draws } from "./draws.js";

/** The machine under test. Another back end's tests set it, and then run these files. */
export const subject = { machine: wasmMachine, shareOfRuns: 1 };
export const tunedSpace = (rows: number, options: TunedSpaceOptions = {}): Space =>
  spaceOn(subject.machine, rows, options);

/** Gives the number of passes that the machine runs from now on. */
export function countPasses(): () => number {
  const calls = vi.spyOn(subject.machine, "runAll").mockClear();
  return () => calls.mock.calls.flat(2).length;
}

export const arithmetics: Arithmetic[] = [float64, float32, complex(float64), complex(float32)];

export const property = <T>(arbitrary: fc.Arbitrary<T>, check: (value: T) => void, numRuns = 25) =>
  fc.assert(fc.property(arbitrary, check), {
    seed: 1,
    numRuns: Math.ceil(numRuns * subject.shareOfRuns),
    endOnFailure: true,
  });

/** Row counts around the edges of vectors, segments and parts. */
export const raggedRows = fc.oneof(
  fc.integer({ min: 1, max: 40 }),
  fc.integer({ min: 507, max: 517 }),
  fc.integer({ min: 1020, max: 2600 }),
);

/** ‖actual − expected‖ ≤ roundoffs·u·scale in the Frobenius norm. */
export function expectClose(
  actual: Small,
  expected: Small,
  roundoffs: number,
  scale = expected.norm(),
) {
  expect([actual.arithmetic.id, actual.rows, actual.cols]).toEqual([
    expected.arithmetic.id,
    expected.rows,
    expected.cols,
  ]);
  expect(actual.minus(expected).norm()).toBeLessThanOrEqual(
    roundoffs * expected.arithmetic.unitRoundoff * scale,
  );
}

/** Equal words; 0 and −0 count as equal. */
export function expectSame(actual: Small, expected: Small) {
  expect([actual.arithmetic.id, actual.rows, actual.cols]).toEqual([
    expected.arithmetic.id,
    expected.rows,
    expected.cols,
  ]);
  expect(actual.data.findIndex((word, k) => word !== expected.data[k])).toBe(-1);
}

/** What `work` gives on the tuned space and on the plain one, from the same random numbers. */
export function onBoth(
  rows: number,
  arithmetic: Arithmetic,
  work: (space: Space, draws: Draws) => Small[],
) {
  const [tuned, plain] = [tunedSpace, plainSpace].map((open) =>
    closing(open(rows, { arithmetic }), (space) => work(space, new Draws(rows))),
  );
  expect(tuned.length).toBeGreaterThan(0);
  return tuned.map((actual, k) => [actual, plain[k]] as const);
}
