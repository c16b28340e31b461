import { float64, loadBlock, plainSpace, readBlock, Small, sketchSize } from "@orthoblock/core";
import { gaussian, laplacian, logscaled } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { Arnoldi } from "@orthoblock/krylov";
import {
  cgSolver,
  givensSolver,
  householderSolver,
  muscles,
  rbgsWith,
  reflectorsOf,
} from "@orthoblock/muscles";
import { bfloat16, complex, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { rtbgsWith, skeletons } from "@orthoblock/skeletons";
import { countSketch, drawSketch, sketches } from "@orthoblock/sketches";
import { describe, expect, test } from "vitest";
import { lifted, lossOf, muscleOf, pair, run, skeletonOf, sketched } from "./randomized-support.js";

const randomizedMuscles = muscles.filter((each) => each.defaultSketch);
const randomizedSkeletons = skeletons.filter((each) => each.defaultSketch);
const methods = [
  ...randomizedMuscles,
  ...randomizedSkeletons.map((each) => pair(each, "rcholqr", 3)),
];

function sample(arithmetic, rows, cols) {
  const [re, im] = [0, 1].map((seed) => Small.from(float64, gaussian(rows, cols, seed)));
  const mixed = (M, i, j) => (M.get(i, j) + M.get(i, 0) / 2) / 3 + (i === j ? 1 : 0);
  return Small.of(arithmetic, rows, cols, (i, j) =>
    arithmetic.from(mixed(re, i, j), mixed(im, i, j)),
  );
}

/** What every method promises of a well-conditioned matrix. */
function expectSound(method, X, options = {}) {
  const result = run(method, X, options);
  const { R, Q, accepted } = result;
  const limit = 30 * X.arithmetic.unitRoundoff;
  const what = `${method.id} in ${X.arithmetic.id}`;
  expect(accepted, what).toBe(X.cols);
  expect(result.residual(), what).toBeLessThan(limit);
  for (let j = 0; j < X.cols; j++) {
    expect([R.arithmetic.real(R.get(j, j)) > 0, R.arithmetic.imaginary(R.get(j, j)) === 0]).toEqual(
      [true, true],
    );
    expect(R.part(j + 1, j, X.cols, 1).norm()).toBe(0);
  }
  if (method.orthonormal === "sketch") {
    expect(result.sketchedLoss(), what).toBeLessThan(limit);
    const fresh = sketched(result.sketched.sketch, Q);
    expect(fresh.minus(result.sketched.S.in(fresh.arithmetic)).norm(), what).toBeLessThan(limit);
  } else if (method.orthonormal !== "none") expect(result.loss(), what).toBeLessThan(limit);
  return result;
}

describe.each(methods)("$id", (method) => {
  const sketch = drawSketch({ rows: 90, cols: 7 }, { size: 40 });

  test("factors in every arithmetic, and really sketches", () => {
    for (const arithmetic of [
      float64,
      float32,
      float16,
      bfloat16,
      doubleDouble,
      complex(float64),
      complex(float16),
    ]) {
      const result = expectSound(method, sample(arithmetic, 90, 7), { sketch, open: plainSpace });
      if (arithmetic !== float64) continue;
      expect(result.condition()).toBeLessThan(4);
      expect(result.loss() > 0.1).toBe((method.orthonormal ?? "columns") !== "columns");
    }
  });

  test("takes the identity on tiny input", () => {
    for (const [rows, cols] of [
      [1, 1],
      [4, 4],
      [12, 7],
    ]) {
      expect(expectSound(method, sample(float64, rows, cols)).loss()).toBeLessThan(1e-13);
    }
  });

  test("does not depend on the scale", () => {
    const X = sample(float64, 90, 7);
    const { Q } = run(method, X, { sketch });
    // The Gram matrix of a sketch is its whole method, and overflows as any other.
    for (const scale of method.id === "rcholqr-gram" ? [1e100] : [1e-200, 1e200]) {
      expect(run(method, X.scaled(scale), { sketch }).Q.minus(Q).norm()).toBeLessThan(1e-13);
    }
  });

  test("reports a column that is not finite as a breakdown", () => {
    const X = sample(float64, 90, 7);
    X.set(50, 4, Number.NaN);
    expect(run(method, X, { sketch }).accepted).toBeLessThanOrEqual(4);
  });

  test("never accepts a column that its sketch misses", () => {
    const short = drawSketch({ rows: 90, cols: 2 }, { family: countSketch, size: 2 });
    const Theta = sketched(short, Small.identity(float64, 90));
    const twin = [...Array(90).keys()].findLast(
      (i) => i < 89 && Theta.get(0, i) === Theta.get(0, 89) && Theta.get(1, i) === Theta.get(1, 89),
    );
    const X = new Small(float64, 90, 1);
    X.set(89, 0, 1);
    X.set(twin, 0, -1);
    expect(run(method, X, { sketch: short, open: plainSpace }).accepted).toBe(0);
  });

  test.runIf(!method.id.startsWith("trim"))("refuses a sketch with fewer rows than columns", () => {
    const short = drawSketch({ rows: 90, cols: 5 }, { size: 5 });
    expect(() => run(method, sample(float64, 90, 7), { sketch: short })).toThrow(
      /5 rows cannot embed 7/,
    );
  });
});

test.each(sketches)("the methods work with $id", (family) => {
  const X = sample(complex(float64), 700, 5);
  const sketch = drawSketch(X, { family, size: 60 });
  for (const id of ["rgs", "rcholqr", "rhqr", "trim-rhqr"]) {
    expect(expectSound(muscleOf(id), X, { sketch, open: plainSpace }).condition()).toBeLessThan(3);
  }
});

describe("any skeleton takes any kind of muscle, and says truthfully what is orthonormal", () => {
  const X = sample(float64, 150, 7);

  test.each(randomizedSkeletons)("$id", (skeleton) => {
    for (const muscle of [
      "houseqr",
      "cholqr",
      "rgs",
      "rgs-mp",
      "rcholqr-cholqr",
      "rhqr",
      "trim-rhqr",
    ])
      expectSound(pair(skeleton, muscle, 3), X);
  });

  test.each(skeletons.filter((each) => !each.defaultSketch))("$id", (skeleton) => {
    for (const muscle of ["rgs", "rcholqr-cholqr", "rhqr", "trim-rhqr"])
      expectSound(pair(skeleton, muscle, 3), X);
  });

  test("one sketch, drawn for all columns, serves every call of the muscle", () => {
    for (const skeleton of ["bcgs", "rbgs"]) {
      const seen = new Set();
      const rgs = muscleOf("rgs");
      const spy = { ...rgs, factor: (space, W) => seen.add(space.sketch) && rgs.factor(space, W) };
      run(pair(skeleton, spy, 3), X);
      expect([...seen]).toEqual([drawSketch(X)]);
    }
  });
});

test.each([
  ["rbgs", "rcholqr", 2],
  ["rbgs", "tsqr", 3],
  ["rbgs-explicit", "rcholqr", 3],
  ["rbgs-implicit", "rcholqr", 2],
  ["rbgs-postponed", "rcholqr", 1],
  ["rtbgs", "rcholqr", 1],
  ["rbcgs2", "rcholqr", 3],
])("%s∘%s makes %i reductions a block", (skeleton, muscle, count) => {
  const [more, fewer] = [9, 6].map((cols) =>
    run(pair(skeleton, muscle, 3), sample(float64, 150, cols)),
  );
  expect(more.reductions - fewer.reductions).toBe(count);
});

test("RTBGS projects on the last t columns only", () => {
  const X = sample(float64, 300, 12);
  const { R, Q, sketched: own } = run(pair(rtbgsWith({ truncation: 4 }), "rcholqr", 3), X);
  expect(R.part(0, 9, 5, 3).norm()).toBe(0);
  const S = sketched(own.sketch, Q);
  expect(
    S.part(0, 5, S.rows, 4)
      .adjointTimes(S.part(0, 9, S.rows, 3))
      .norm(),
  ).toBeLessThan(1e-14);
  expect(lossOf(S)).toBeGreaterThan(0.01);
});

test("RHQR inside TSQR is well conditioned at any κ, with leaves that are zero", () => {
  const X = Small.from(float64, logscaled(3000, 6, 1e16)).resized(9000, 6);
  const result = expectSound(muscleOf("rhqr-tsqr"), X);
  expect(result.condition()).toBeLessThan(2.5);
  expect(result.reductions).toBe(1);
});

test.each([float64, complex(float64)])(
  "reflectors from a given Q give it back, in $id",
  (arithmetic) => {
    for (const Q of [
      run("rhqr", sample(arithmetic, 150, 6)).Q,
      Small.identity(arithmetic, 150, 6),
    ]) {
      const space = plainSpace(150, { arithmetic });
      const [U, B] = [loadBlock(space, Q), loadBlock(space, Q)];
      const reflectors = reflectorsOf(space, U);
      expect(space.reductions).toBe(1);
      reflectors.reflect(B, reflectors.sketcher.of(B), 0, 6);
      expect(readBlock(space, B).minus(reflectors.form.signs.resized(150, 6)).norm()).toBeLessThan(
        1e-14,
      );
      reflectors.finish();
      expect(readBlock(space, U).minus(Q).norm()).toBeLessThan(1e-14);
    }
  },
);

test.each([float64, complex(float64)])(
  "the direct solvers solve least squares as S grows, in $id",
  (arithmetic) => {
    const all = sample(arithmetic, 70, 23);
    const P = all.part(0, 20, 70, 3);
    for (const solver of [householderSolver, givensSolver]) {
      const solve = solver(plainSpace(0));
      for (const cols of [1, 2, 2, 9, 20]) {
        const S = all.resized(70, cols);
        const C = solve(S, P, []);
        expect(S.adjointTimes(P.minus(S.times(C))).norm()).toBeLessThan(1e-13);
      }
    }
  },
);

test("RBGS in two precisions gives the same bits with and without a fine copy of the block", () => {
  const X = sample(float32, 300, 7);
  const [direct, copied] = ["rcholqr", { ...muscleOf("rcholqr") }].map((muscle) =>
    run(pair("rbgs-mp", muscle, 3), X),
  );
  expect([direct.Q.data, direct.R.data]).toEqual([copied.Q.data, copied.R.data]);
});

test.each([
  ["rbgs", "rbgs-lagged"],
  ["rbgs-mp", "rbgs-lagged-mp"],
])("%s and %s differ in rounding only", (...ids) => {
  const [plain, lagged] = ids.map((id) => run(pair(id, "rcholqr", 3), sample(float32, 300, 9)));
  expect(lagged.Q.minus(plain.Q).norm()).toBeLessThan(1e-5);
  expect(lagged.sketched.S.arithmetic).toBe(plain.sketched.S.arithmetic);
  expect([plain.reductions, lagged.reductions]).toEqual([5, 3]);
});

test("bad options are refused", () => {
  expect(() => rbgsWith({ id: "x" }, { truncation: 0 })).toThrow(
    /truncation must be a whole number/,
  );
  expect(() => cgSolver(1.5)).toThrow(/whole number of steps/);
});

describe.each(randomizedSkeletons.filter((each) => !each.needsAllColumns))(
  "$id as a process",
  (skeleton) => {
    const muscle = muscleOf("rcholqr");

    test.each([
      [400, 12],
      [4, 4],
    ])("drives Arnoldi on %i rows for %i steps", (rows, steps) => {
      const space = wasmSpace(rows);
      try {
        const A = space.sparseProduct(laplacian(rows, 1));
        const [V, AV] = [space.allocate(steps + 1), space.allocate(steps)];
        space.write(V.column(0), gaussian(rows, 1));
        const arnoldi = new Arnoldi(space, A, V, { skeleton, muscle });
        while (!arnoldi.ended) arnoldi.step();
        const k = arnoldi.H.length;
        expect(k).toBe(steps);
        const H = arnoldi.H.reduce(
          (all, h) => all.beside(h.resized(k + 1, 1)),
          new Small(float64, k + 1, 0),
        );
        const used = arnoldi.brokeDown ? k : k + 1;
        A.apply(V.slice(0, k), AV.slice(0, k));
        space.subtractProduct(AV.slice(0, k), V.slice(0, used), H.resized(used, k));
        expect(readBlock(space, AV.slice(0, k)).norm() / H.norm()).toBeLessThan(1e-13);
      } finally {
        space.close();
      }
    });

    test("goes on after a breakdown, and exposes Θ and ΘQ", () => {
      const X = sample(float64, 150, 6);
      const space = plainSpace(150);
      const basis = loadBlock(
        space,
        X.copy().place(0, 3, new Small(float64, 150, 1).scaled(Number.NaN)),
      );
      const process = skeleton.start(space, basis, { muscle });
      process.push(2);
      process.push(3);
      const { columns } = process.flush();
      expect(columns).toBe(3);
      space.setRows(basis.slice(3), 0, X.part(0, 3, 150, 3));
      process.push(3);
      expect(process.flush().columns).toBe(6);
      const { sketch, S } = process.sketched();
      process.close?.();
      expect(S.rows).toBe(sketchSize(sketch, 150));
      expect(
        sketched(sketch, readBlock(space, basis)).minus(lifted(S).in(float64)).norm(),
      ).toBeLessThan(1e-14);
      if (skeletonOf(skeleton).orthonormal === "sketch") expect(lossOf(S)).toBeLessThan(1e-14);
    });
  },
);
