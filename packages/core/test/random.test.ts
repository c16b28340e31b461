import { Random } from "@orthoblock/core";
import { expect, it } from "vitest";

const sample = (draw) => Array.from({ length: 50_000 }, (_, k) => draw(k));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

it("gives Threefry's known answer for a zero key and counter", () => {
  expect([...new Random(0, 0).bits(0)]).toEqual([0x6b200159, 0x99ba4efe]);
});

it("depends on seed, stream and both halves of the index, but not on the order of calls", () => {
  const random = new Random(1, 2);
  const first = random.uniform(3);
  const others = [
    random.uniform(4),
    random.uniform(3 + 2 ** 32),
    new Random(2, 2).uniform(3),
    new Random(1, 3).uniform(3),
    new Random(2, 1).uniform(3),
  ];
  expect(new Set([first, ...others]).size).toBe(6);
  expect(random.uniform(3)).toBe(first);
});

it("fills [0, 1) evenly", () => {
  const random = new Random(5);
  const tenths = sample((k) => Math.floor(10 * random.uniform(k)));
  const counts = Array.from(
    { length: 10 },
    (_, bin) => tenths.filter((each) => each === bin).length,
  );
  expect(mean(counts)).toBe(5000);
  // The 99.9th percentile of χ² with 9 degrees of freedom.
  expect(10 * mean(counts.map((count) => (count - 5000) ** 2 / 5000))).toBeLessThan(27.9);
});

it("gives normal numbers their moments, and no correlation with a neighbour or another stream", () => {
  const [x, y] = [new Random(5), new Random(5, 1)].map((random) => sample((k) => random.normal(k)));
  const products = [
    x,
    x.map((v) => v * v - 1),
    x.map((v) => (v ** 4 - 3) / 7),
    x.map((v, k) => v * y[k]),
    x.map((v, k) => v * x.at(k - 1)),
  ];
  for (const values of products) expect(Math.abs(mean(values))).toBeLessThan(0.02);
});

it.each([-1, 0.5, 2 ** 32, Number.NaN])("refuses the seed %s", (seed) => {
  expect(() => new Random(seed)).toThrow(
    `seed must be a whole number from 0 to 4294967295, got ${seed}`,
  );
});
