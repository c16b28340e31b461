import { float64 } from "@orthoblock/core";
import { muscles } from "@orthoblock/muscles";
import { skeletons } from "@orthoblock/skeletons";
import { checkMuscle, checkSkeleton } from "@orthoblock/stability";
import { describe, expect, test } from "vitest";

const named = (methods) => methods.map((method) => [method.id, method]);

test("every method states its reductions", () => {
  const silent = [...muscles, ...skeletons].filter(({ facts }) => !facts?.reductions);
  expect(silent.map(({ id }) => id)).toEqual([]);
});

describe("in every arithmetic, on both back ends", () => {
  test.each(named(muscles))("the muscle %s conforms", (_, muscle) => {
    expect(checkMuscle(muscle)).toEqual([]);
  });

  test.each(named(skeletons))("the skeleton %s conforms", (_, skeleton) => {
    expect(checkSkeleton(skeleton)).toEqual([]);
  });
});

describe("in float64, on both back ends", () => {
  test.each(named(skeletons))("%s conforms with every muscle", (_, skeleton) => {
    expect(checkSkeleton(skeleton, { muscles, arithmetics: [float64], quick: true })).toEqual([]);
  });
});
