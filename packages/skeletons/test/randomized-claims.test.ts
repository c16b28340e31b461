import { float64, loadBlock, plainSpace, readBlock, Small } from "@orthoblock/core";
import { logscaled, wave } from "@orthoblock/gallery";
import {
  cgSolver,
  implicitPostPass,
  mgsSolver,
  rbgsWith,
  rgsWith,
  rhqrWith,
  richardsonSolver,
} from "@orthoblock/muscles";
import { doubled, float16, float32 } from "@orthoblock/precision";
import { distortion, drawSketch, sketchedLoss, sketchedResidual } from "@orthoblock/sketches";
import { describe, expect, test } from "vitest";
import { lossOf, muscleOf, pair, run, sketched } from "./randomized-support.js";

const rows = 2000;
const sketchOfSize = (size, seed = 0) => drawSketch({ rows, cols: 1 }, { size, seed });
const method = { id: "variant" };
const rbgsBy = (options, blockSize) => pair(rbgsWith(method, options), "tsqr-rcholqr", blockSize);

/** Checks a method on 2000×40 matrices of this κ, for three seeds. */
function onLogscaled(chosen, kappa, check) {
  for (const seed of [0, 1, 2]) {
    check(run(chosen, logscaled(rows, 40, kappa, seed), { sketch: sketchOfSize(400, seed) }));
  }
}

/** κ = 2.5e12, so it is singular in float32. */
const singular = wave(rows, 200);
const onSingular = (chosen, { size = 800, arithmetic = float32, X = singular } = {}) =>
  run(chosen, X, { arithmetic, sketch: sketchOfSize(size) });

function expectBetween(value, least, most) {
  expect(value).toBeGreaterThanOrEqual(least);
  expect(value).toBeLessThanOrEqual(most);
}

/** A breakdown would make every measure infinite, and so pass for a large one. */
const expectAbove = (value, least) => expectBetween(value, least, Number.MAX_VALUE);

describe("Grigori and Timsit: RHQR ignores κ", () => {
  test.each([
    ...["rhqr", "rhqr-right"].map(muscleOf),
    pair("brhqr", "rhqr", 5),
    pair("brhqr-wy", "rhqr", 5),
  ])("$id keeps the sketch orthonormal at κ = 1e16", (chosen) =>
    onLogscaled(chosen, 1e16, (result) => {
      expect(result.sketchedLoss()).toBeLessThan(1e-13);
      expect(result.residual()).toBeLessThan(1e-13);
      expect(result.condition()).toBeLessThan(2.5);
    }),
  );

  test.each(["rgs", "rmgs-t", "rmgs-t-corrected", "rcholqr", "rhqr-reconstructed"])(
    "%s does not",
    (id) =>
      onLogscaled(id, 1e16, (result) => {
        expectAbove(result.sketchedLoss(), 1e-4);
        expect(result.residual()).toBeLessThan(1e-13);
      }),
  );

  test("RMGS does with its full correction", () =>
    onLogscaled("rmgs-t-corrected", 1e16, ({ Q, top, sketched: { sketch } }) => {
      expect(lossOf(top.above(sketched(sketch, Q)))).toBeLessThan(1e-13);
    }));
});

describe("Grigori and Timsit: low precision", () => {
  test("RHQR keeps the sketch orthonormal on a matrix that is singular in float32", () => {
    expect(onSingular("rhqr").sketchedLoss()).toBeLessThan(1e-4);
  });

  test("the reconstruction keeps κ(Q) below 5, and sketched CholQR and RGS do not", () => {
    expect(onSingular("rhqr-reconstructed").condition()).toBeLessThan(5);
    for (const id of ["rcholqr", "rgs"]) expectAbove(onSingular(id).condition(), 5);
  });

  test("with tall work in half and small work in double, RHQR holds and RGS does not", () => {
    const loss = (make) =>
      onSingular(make(method, { small: () => float64 }), { arithmetic: float16 }).sketchedLoss();
    expect(loss(rhqrWith)).toBeLessThan(0.05);
    expectAbove(loss(rgsWith), 0.3);
  });
});

test.each([
  [800, 8],
  [150, 100],
])(
  "Grigori and Timsit: trimRHQR of 200 columns with d = %i has κ(Q) < %i, but no orthonormal sketch",
  (size, limit) => {
    const result = onSingular("trim-rhqr", { size });
    expect(result.condition()).toBeLessThan(limit);
    expect(result.residual()).toBeLessThan(1e-4);
    expectAbove(lossOf(sketched(sketchOfSize(size), result.Q)), 0.1);
  },
);

test.each([
  [1e6, [1e-13, 1e-9], 1e-7],
  [1e10, [1e-9, 1e-5], 0.1],
])(
  "Balabanov and Grigori: at κ = %d RGS is like MGS, and rCGS is not",
  (kappa, [least, most], failing) => {
    onLogscaled("rgs", kappa, (result) => {
      expectBetween(result.sketchedLoss(), least, most);
      expect(result.residual()).toBeLessThan(1e-14);
    });
    onLogscaled("rcgs", kappa, (result) => {
      expectAbove(result.sketchedLoss(), failing);
      expect(result.residual()).toBeLessThan(1e-14);
    });
  },
);

test("Balabanov and Grigori: lagging RGS changes only rounding", () => {
  const [plain, lagged] = ["rgs", "rgs-lagged"].map((id) => run(id, logscaled(rows, 40, 10)));
  expect(lagged.Q.minus(plain.Q).norm()).toBeLessThan(1e-13);
  expect([plain.reductions, lagged.reductions]).toEqual([79, 40]);
});

test("Yan: rCGS2 is orthonormal to O(u), which two sweeps on one sketch are not", () => {
  onLogscaled("rcgs2", 1e10, (result) => expect(result.sketchedLoss()).toBeLessThan(1e-13));
  onLogscaled(rgsWith(method, { solver: richardsonSolver(2) }), 1e10, (result) =>
    expectAbove(result.sketchedLoss(), 1e-10),
  );
});

describe("Balabanov and Grigori: two precisions", () => {
  test("RGS in float32 and float64 keeps κ(Q) below 4", () => {
    expect(onSingular("rgs-mp").condition()).toBeLessThan(4);
  });

  test("with an implicit sketch it does not", () => {
    expectAbove(
      onSingular(rgsWith(method, { sketches: doubled, remainder: "implicit" })).condition(),
      5,
    );
  });

  test("CGS blows up, and so do CGS2 and BCGS2 that normalize once", () => {
    expectAbove(onSingular("cgs").condition(), 1e3);
    const X = wave(rows, 300);
    for (const chosen of ["cgs2", pair("bcgs-iro-3s", "houseqr", 10)]) {
      expectAbove(onSingular(chosen, { X }).condition(), 1e3);
    }
  });
});

describe("Balabanov and Grigori: the small solver decides", () => {
  test.each([
    ...["rbgs", "rbgs-givens", "rbgs-richardson", "rbgs-mgs", "rbgs-cg", "rbgs-gmres"].map((id) => [
      id,
      pair(id, "tsqr-rcholqr", 5),
    ]),
    ["two Richardson sweeps", rbgsBy({ solver: richardsonSolver(2) }, 5)],
    ["one sweep of MGS", rbgsBy({ solver: mgsSolver(1) }, 5)],
  ])("%s loses uκ", (_, chosen) =>
    onLogscaled(chosen, 1e10, (result) => expectBetween(result.sketchedLoss(), 1e-10, 1e-4)),
  );

  test("one Richardson sweep loses everything", () =>
    onLogscaled(pair("rbcgs", "tsqr-rcholqr", 5), 1e10, (result) =>
      expectAbove(result.sketchedLoss(), 0.1),
    ));

  test.each([
    ["tsqr-rcholqr", 0, 1e-13],
    ["rcholqr-ro", 0, 1e-13],
    ["rcholqr", 1e-9, 1e-4],
    ["rcholqr-gram", 0.1, Infinity],
  ])("the muscle %s alone loses between %d and %d", (id, least, most) =>
    onLogscaled(id, 1e10, (result) => expectBetween(result.sketchedLoss(), least, most)),
  );
});

describe("Balabanov and Grigori: a singular matrix by blocks", () => {
  test("RBGS in float32 and float64 keeps κ(Q) below 4, also with CG", () => {
    for (const chosen of [
      pair("rbgs-mp", "tsqr-rcholqr", 10),
      rbgsBy({ solver: cgSolver(20), sketches: doubled }, 10),
    ]) {
      expect(onSingular(chosen).condition()).toBeLessThan(4);
    }
  });

  test.each([
    ["BCGS", pair("bcgs", "houseqr", 10)],
    ["CG in float32 alone", pair("rbgs-cg", "tsqr-rcholqr", 10)],
    [
      "Richardson in both precisions",
      rbgsBy({ solver: richardsonSolver(5), sketches: doubled }, 10),
    ],
  ])("%s blows up", (_, chosen) => expectAbove(onSingular(chosen).condition(), 1e3));
});

test.each([muscleOf("rcholqr-cholqr"), muscleOf("rgs-cholqr"), pair("rbgs-cholqr", "rcholqr", 5)])(
  "Balabanov and Grigori: after the post-pass of $id, Q itself is orthonormal at κ = 1e15",
  (chosen) =>
    onLogscaled(chosen, 1e15, (result) => {
      expect(result.loss()).toBeLessThan(1e-13);
      expect(result.residual()).toBeLessThan(1e-14);
    }),
);

test.each(["rbgs-explicit", "rbgs-implicit", "rbgs-postponed", "rbgs-lagged"])(
  "Ernstbrunner and Gansterer: %s stays within Δ ≤ 20um²κ",
  (id) =>
    onLogscaled(pair(id, "rcholqr", 5), 1e8, (result) => {
      expect(result.sketchedLoss()).toBeLessThan(20 * float64.unitRoundoff * 40 ** 2 * 1e8);
      expect(result.residual()).toBeLessThan(1e-14);
    }),
);

test("Balabanov and Grigori: the post-pass may leave Q implicit", () => {
  const { Q } = run("rcholqr", logscaled(rows, 10, 1e12));
  const space = plainSpace(rows);
  const block = loadBlock(space, Q);
  const { R, accepted } = implicitPostPass(space, block);
  expect([accepted, space.reductions]).toEqual([10, 1]);
  expect(readBlock(space, block).data).toEqual(Q.data);
  expect(lossOf(Q)).toBeGreaterThan(0.1);
  space.solveRight(block, R);
  expect(lossOf(readBlock(space, block))).toBeLessThan(1e-14);
});

describe("Balabanov and Grigori: the certificates Δ and Δ̃", () => {
  test.each([muscleOf("rgs-mp"), pair("rbgs-mp", "rcholqr", 5)])(
    "bound κ(Q) and the residual of $id",
    (chosen) => {
      const [X, sketch] = [Small.from(float32, logscaled(rows, 20, 1e4)), sketchOfSize(800)];
      const result = run(chosen, X, { sketch });
      const { S } = result.sketched;
      const epsilon = distortion(sketched(sketch, run("tsqr", X.in(float64)).Q));
      const delta = sketchedLoss(S);
      expect(epsilon).toBeLessThan(0.5);
      expect(Math.max(delta, sketchedResidual(sketched(sketch, X), S, result.R))).toBeLessThan(0.1);
      const K = Math.sqrt((1 + epsilon) / (1 - epsilon));
      expect(result.condition()).toBeLessThan((K * (1 + delta)) / (1 - delta));
      expect(result.residual()).toBeLessThan(4 * float32.unitRoundoff * 20 ** 1.5);
    },
  );

  test("are sufficient, but not necessary", () => {
    const result = onSingular("rgs-mp");
    expectAbove(sketchedLoss(result.sketched.S), 1);
    expect(result.condition()).toBeLessThan(4);
  });
});
