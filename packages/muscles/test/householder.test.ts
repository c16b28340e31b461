import { float64, Small } from "@orthoblock/core";
import {
  cgs,
  cholQr2Hr,
  cholQrHr,
  givensQr,
  houseGenk,
  houseQr,
  luAr,
  luArPivoted,
  tsqr,
  tsqrAr2,
  tsqrHr,
  tsqrHrSimple,
  tsqrWith,
  yamamoto,
} from "@orthoblock/muscles";
import { describe, expect, test } from "vitest";
import { householderMuscles } from "../src/householder/catalogue.js";
import {
  arithmetics,
  backends,
  complex128,
  expectBreakdown,
  expectQr,
  factor,
  random,
  stopping,
  withZeroColumn,
} from "./householder-support.js";

const trees = ["binary", "butterfly", "flat", "one-level"] as const;
const stopAtZeroColumn = [luAr, cholQrHr, cholQr2Hr, tsqrAr2, houseGenk];

describe.each(householderMuscles)("$id", (muscle) => {
  test("factors in every arithmetic on both back ends", () => {
    for (const arithmetic of arithmetics) {
      for (const backend of backends) expectQr(muscle, random(arithmetic, 37, 5), backend);
    }
  });

  test("factors square, nearly square, single-column and empty blocks", () => {
    for (const [rows, cols] of [
      [1, 1],
      [2, 2],
      [3, 2],
      [9, 1],
      [9, 0],
    ]) {
      for (const arithmetic of [float64, complex128]) {
        const A = cols === 0 ? new Small(arithmetic, rows, 0) : random(arithmetic, rows, cols, 3);
        for (const backend of backends) expectQr(muscle, A, backend);
      }
    }
  });

  test("factors a block of several default leaves", () => {
    expectQr(muscle, random(float64, 4500, 3));
  });

  test("leaves [I; 0] as it is, and takes the sign of [−I; 0] into Q", () => {
    const I = Small.identity(float64, 12, 4);
    for (const A of [I, I.negated()]) {
      expect(expectQr(muscle, A).Q.minus(A).norm()).toBeLessThan(1e-15);
    }
  });

  test("factors a zero column or reports it", () => {
    for (const j of [0, 2, 4]) {
      const A = withZeroColumn(random(complex128, 30, 5), j);
      if (stopAtZeroColumn.some(({ id }) => id === muscle.id)) expectBreakdown(muscle, A, j);
      else expect(expectQr(muscle, A).R.magnitude(j, j)).toBe(0);
    }
  });

  test("accepts no column from a NaN on", () => {
    const A = random(float64, 30, 5);
    A.set(17, 3, Number.NaN);
    const { accepted, loss, residual } = factor(muscle, A);
    expect(accepted).toBeLessThanOrEqual(3);
    expect(Math.max(loss, residual)).toBeLessThan(1e-14);
  });
});

describe("reductions", () => {
  const A = random(float64, 60, 6);
  test.each(householderMuscles.filter((muscle) => muscle !== houseGenk))(
    "$id makes those it states",
    (muscle) => {
      const stated = muscle.facts?.reductions;
      expect(factor(muscle, A).reductions).toBe(stated === "2s" ? 12 : Number(stated));
    },
  );

  test.each([tsqrHrSimple, tsqrHr, luAr, luArPivoted, cholQrHr, cholQr2Hr, tsqrAr2])(
    "$id takes one more for T from Y",
    (muscle) => {
      const fromY = muscle.with({ kernelFrom: "Y" });
      const { reductions } = expectQr(fromY, random(complex128, 60, 6));
      expect(reductions).toBe(factor(muscle.with({ kernelFrom: "U" }), A).reductions + 1);
      expect(fromY.facts?.reductions).toBe(String(reductions));
    },
  );

  test("HouseGenk takes one for a well-conditioned panel, and more as its panels shrink", () => {
    expect(expectQr(houseGenk, random(float64, 200, 16)).reductions).toBe(1);
    // Three panels, two updates and the aggregation.
    expect(expectQr(houseGenk, random(complex128, 200, 40)).reductions).toBe(6);
    const twice = random(float64, 200, 4).beside(random(float64, 200, 4));
    expect(expectQr(houseGenk, twice).reductions).toBeGreaterThanOrEqual(4);
  });
});

describe.each(trees)("the %s tree", (tree) => {
  test("takes any number of leaves, also shorter than the block is wide", () => {
    const A = random(complex128, 23, 5);
    for (const leaves of [1, 2, 3, 4, 5, 6, 7, 11, 23, 50]) {
      for (const muscle of [
        tsqrWith({ tree, leaves }),
        tsqrHr.with({ tree, leaves }),
        yamamoto.with({ tree, leaves }),
      ]) {
        expect(expectQr(muscle, A).reductions).toBe(1);
      }
    }
  });

  test("takes a muscle for its leaves, and reports its breakdown", () => {
    const A = random(float64, 60, 3);
    for (const make of [tsqrWith, tsqrHr.with, yamamoto.with]) {
      expect(expectQr(make({ tree, leaves: 3, leafMuscle: cgs }), A).reductions).toBe(1);
      expectBreakdown(make({ tree, leaves: 3, leafMuscle: stopping(houseQr) }), A.beside(A), 3);
    }
  });
});

test.each([houseQr, givensQr, tsqr, tsqrHr, tsqrHrSimple, yamamoto])(
  "$id factors matrices whose squares overflow or underflow, and the zero matrix",
  (muscle) => {
    for (const scale of [1e200, 1e-200, 0]) expectQr(muscle, random(float64, 20, 4).scaled(scale));
  },
);

test("bad input is refused with its cause", () => {
  expect(() => tsqrWith({ leaves: 1.5 })).toThrow(/leaves must be a whole number/);
  expect(() => tsqrHr.with({ tree: "oak" as never })).toThrow(/tree must be one of binary, /);
  expect(() => luAr.with({ kernelFrom: "T" as never })).toThrow(/kernelFrom must be "U" or "Y"/);
  for (const muscle of [houseQr, givensQr, tsqrHr]) {
    expect(() => factor(muscle, random(float64, 2, 3))).toThrow(
      /at least as many rows as columns, got 2×3/,
    );
  }
});
