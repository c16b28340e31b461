import {
  compose,
  factorBlocks,
  float64,
  loadBlock,
  type Muscle,
  readBlock,
  type Skeleton,
  Small,
} from "@orthoblock/core";
import { foxgood, hilbert } from "@orthoblock/gallery";
import {
  cholQr2,
  cholQr2Hr,
  houseQr,
  luAr,
  mgs,
  tsqr,
  tsqrHr,
  tsqrHrSimple,
  yamamoto,
} from "@orthoblock/muscles";
import {
  blockedHouseholder,
  blockedYamamoto,
  butterflyCaqr,
  caqr,
  caqrHr,
  householder,
  twoLevelCaqrHr,
  twoLevelHouseholder,
  twoLevelYamamoto,
} from "@orthoblock/skeletons";
import { describe, expect, test } from "vitest";
import {
  arithmetics,
  backends,
  complex128,
  distance,
  expectBreakdown,
  expectQr,
  factor,
  lossOf,
  random,
  stopping,
  withBlock,
  withZeroColumn,
} from "../../muscles/test/householder-support.js";
import { householderSkeletons } from "../src/householder/catalogue.js";

const pair = (skeleton: Skeleton, muscle: Muscle, blockSize: number) =>
  compose(skeleton, muscle, { blockSize });
const withThreeLeaves = [caqr, butterflyCaqr, caqrHr, twoLevelCaqrHr].map((each) =>
  each.with({ leaves: 3 }),
);
const all = [
  ...householderSkeletons,
  ...withThreeLeaves.map((each) => ({ ...each, id: `${each.id} on 3 leaves` })),
];

/** Leaves its Q twice as long as it should be, and says so. */
const unnormalized: Muscle = {
  id: "unnormalized",
  orthonormal: "none",
  factor(space, X) {
    const { R, accepted } = houseQr.factor(space, X);
    space.scale(
      X,
      Small.of(X.arithmetic, 1, X.cols, () => X.arithmetic.from(2)),
    );
    return { R: R.scaled(X.arithmetic.from(0.5)), accepted };
  },
};

describe.each(all)("$id", (skeleton) => {
  test("factors in every arithmetic on both back ends", () => {
    for (const arithmetic of arithmetics) {
      for (const backend of backends)
        expectQr(pair(skeleton, houseQr, 2), random(arithmetic, 30, 11), backend);
    }
  });

  test("takes any muscle, with blocks of varying width", () => {
    for (const muscle of [tsqr, tsqrHr, yamamoto, cholQr2, mgs, unnormalized]) {
      const ragged: Muscle = {
        id: muscle.id,
        factor: (space, X) => factorBlocks(skeleton, space, X, [3, 1, 4, 2, 1, 3], { muscle }),
      };
      expectQr(ragged, random(complex128, 60, 14));
    }
  });

  test("factors square matrices, zero columns and [I; 0]", () => {
    const square = random(complex128, 13, 13);
    for (const A of [square, withZeroColumn(square, 4), Small.identity(float64, 20, 13)]) {
      for (const blockSize of [1, 3, 13]) expectQr(pair(skeleton, houseQr, blockSize), A);
    }
  });

  test("stops where its muscle does, with the coordinates of the rejected column", () => {
    for (const j of [0, 2, 3, 4, 13]) {
      const A = random(float64, 70, 16);
      A.place(0, j, A.resized(70, j).times(Small.of(float64, j, 1, () => 0.5)));
      expectBreakdown(pair(skeleton, stopping(houseQr), 3), A, j);
    }
  });

  test("gives the first block to the first muscle", () => {
    const method = compose(skeleton, stopping(houseQr), { blockSize: 3, firstMuscle: houseQr });
    expect(
      factor(method, withZeroColumn(withZeroColumn(random(float64, 40, 9), 1), 7)).accepted,
    ).toBe(7);
  });
});

describe("reductions for one more block", () => {
  const more = (skeleton: Skeleton, muscle: Muscle, blocks: number) => {
    const [before, after] = [blocks, blocks + 1].map(
      (count) => factor(pair(skeleton, muscle, 3), random(float64, 60, 3 * count)).reductions,
    );
    return after - before;
  };

  test.each(
    [
      [householder, houseQr, 2 + 6],
      [householder, tsqr, 3 + 1],
      [blockedHouseholder, tsqrHr, 2 + 1],
      [blockedHouseholder, cholQr2, 3 + 2],
      [blockedYamamoto, yamamoto, 2 + 1],
      [blockedYamamoto, houseQr, 3 + 6],
      [caqr, houseQr, 3],
      [butterflyCaqr, houseQr, 4],
      [caqrHr, houseQr, 3],
    ].map(([skeleton, muscle, count]) => ({
      skeleton: skeleton as Skeleton,
      muscle: muscle as Muscle,
      count,
    })),
  )("$skeleton.id with $muscle.id takes $count", ({ skeleton, muscle, count }) => {
    for (const blocks of [1, 4]) expect(more(skeleton, muscle, blocks)).toBe(count);
  });

  test("two levels pay for aggregating and forming Q once in each group of panels", () => {
    const counts = [1, 2, 3, 4, 5, 6].map((blocks) =>
      more(twoLevelCaqrHr.with({ panels: 3 }), houseQr, blocks),
    );
    expect(counts).toEqual([3, 2, 3, 3, 2, 3]);
  });
});

describe("the left-looking skeleton", () => {
  test("drives Arnoldi to the full dimension, and then reports the last column's coordinates", () => {
    const n = 12;
    const A = random(complex128, n, n);
    withBlock(random(complex128, n, n + 1, 2), (space, basis) => {
      const process = householder.start(space, basis, { muscle: houseQr });
      const H = new Small(complex128, n + 1, n);
      process.push(1);
      for (let j = 0; j < n; j++) {
        space.setRows(basis.column(j + 1), 0, A.times(readBlock(space, basis.column(j))));
        const { coefficients, columns, final, correction } = process.push(1);
        const usable = Math.min(j + 2, n);
        expect({ columns, final, correction }).toEqual({ columns: usable, final: usable });
        H.place(0, j, coefficients);
      }
      process.close?.();
      const V = readBlock(space, basis.slice(0, n));
      expect(lossOf(V)).toBeLessThan(1e-14);
      expect(distance(A.times(V), V.resized(n, n + 1).times(H))).toBeLessThan(1e-13);
    });
  });

  test("accepts as much of a block as the rows allow", () => {
    const A = random(float64, 5, 8);
    expectBreakdown(pair(householder, houseQr, 4), A, 5);
  });

  test("goes on from the accepted columns after a breakdown", () => {
    const A = random(float64, 20, 6);
    withBlock(withZeroColumn(A, 2), (space, basis) => {
      const process = householder.start(space, basis, { muscle: stopping(houseQr) });
      expect(process.push(4).columns).toBe(2);
      const rest = A.part(0, 2, 20, 4);
      space.copy(basis.slice(2), loadBlock(space, rest));
      const { coefficients, columns } = process.push(4);
      const Q = readBlock(space, basis);
      expect(columns).toBe(6);
      expect(lossOf(Q)).toBeLessThan(1e-14);
      expect(distance(Q.times(coefficients), rest)).toBeLessThan(1e-14);
    });
  });
});

describe.each([
  ["Hilbert", hilbert(128)],
  ["Foxgood", foxgood(128)],
])("Ballard, Demmel, Grigori, Jacquelin, Knight and Nguyen on %s", (_, matrix) => {
  const A = Small.from(float64, matrix);

  test("square matrices are factored stably from reconstructed panels, on one level and two", () => {
    const panels = tsqrHrSimple.with({ leaves: 4 });
    const methods = [
      ...[householder, blockedHouseholder, twoLevelHouseholder].map((each) =>
        pair(each, panels, 16),
      ),
      ...[blockedYamamoto, twoLevelYamamoto].map((each) =>
        pair(each, yamamoto.with({ leaves: 4 }), 16),
      ),
      ...withThreeLeaves.map((each) => pair(each, houseQr, 16)),
    ];
    for (const method of methods) {
      const { accepted, loss, residual } = factor(method, A);
      expect(accepted, method.id).toBe(128);
      expect(Math.max(loss, residual), method.id).toBeLessThan(1e-13);
    }
  });

  test("CholQR2-HR panels break down", () => {
    expect(factor(pair(blockedHouseholder, cholQr2Hr, 16), A).accepted).toBeLessThan(128);
  });

  test("LU(A − R) panels fail", () => {
    const { loss, residual } = factor(pair(blockedHouseholder, luAr.with({ leaves: 4 }), 16), A);
    expect(Math.max(loss, residual) <= 1e-6).toBe(false);
  });
});

test("bad input is refused with its cause", () => {
  expect(() => caqr.with({ leaves: 0 })).toThrow(/leaves must be a whole number/);
  expect(() => twoLevelHouseholder.with({ panels: 2.5 })).toThrow(/panels must be a whole number/);
  expect(() => factor(pair(caqr, houseQr, 2), random(float64, 3, 4))).toThrow(/got 3×4/);
});
