import {
  cholesky,
  divideBy,
  float64,
  gram,
  inner,
  plainPass,
  plainSpace,
  Small,
  scaleBy,
  skeletonOf,
} from "@orthoblock/core";
import { cholQr, houseQr, mgs } from "@orthoblock/muscles";
import { complex, doubleDouble, doubled, float32 } from "@orthoblock/precision";
import { bcgs, bcgsIro1s } from "@orthoblock/skeletons";
import { checkMuscle, checkSkeleton } from "@orthoblock/stability";
import { describe, expect, test } from "vitest";

const brief = { backends: ["js"], arithmetics: [float64] };
const distinct = (failures, key) => [...new Set(failures.map((failure) => failure[key]))].sort();
const stating = (method, reductions) => ({ ...method, facts: { summary: "", reductions } });

/** The muscle, with `spoil` applied to its work. */
const spoilt = (spoil, muscle = cholQr) => ({
  id: "spoilt",
  factor(space, X) {
    const result = muscle.factor(space, X);
    return { ...result, ...spoil(result, space, X) };
  },
});
const idle = {
  id: "idle",
  factor: (_, X) => ({ R: Small.identity(X.arithmetic, X.cols), accepted: X.cols }),
};

describe("checkMuscle", () => {
  const minus = (R) => R.arithmetic.from(-1);
  const onBreakdown = (change) =>
    spoilt((result, _, X) => (result.accepted < X.cols ? change(result, X) : {}));

  test.each([
    [
      "an R that is off by 1e-13",
      "product",
      spoilt(({ R }) => ({ R: R.scaled(1 + 1e-13) }), houseQr),
    ],
    ["a Q that is X", "orthonormal", idle],
    ["a sketched Q that is X", "orthonormal", { ...idle, orthonormal: "sketch" }],
    [
      "a negative diagonal",
      "triangle",
      spoilt(({ R }, space, X) => {
        scaleBy(space, X, -1);
        return { R: R.scaled(minus(R)) };
      }),
    ],
    [
      "dust below the diagonal",
      "triangle",
      spoilt(({ R }) => (R.rows > 1 ? R.set(1, 0, 1e-30) : {})),
    ],
    ["too low a count", "reductions", stating(houseQr, "2s − 1")],
    ["too high a count", "reductions", stating(cholQr, "s")],
    ["a false upper bound", "reductions", stating(houseQr, "≤ s + 2")],
    ["a false lower bound", "reductions", stating(cholQr, "≥ 2")],
    ["a count that is no formula", "reductions", stating(cholQr, "about 1")],
    ["a skeleton's variable", "reductions", stating(cholQr, "M")],
    ["a breakdown that is kept quiet", "breakdown", onBreakdown((_, X) => ({ accepted: X.cols }))],
    ["a breakdown reported early", "breakdown", onBreakdown(() => ({ accepted: 0 }))],
    [
      "a rejected column with a diagonal",
      "breakdown",
      onBreakdown(({ R, accepted }) => R.set(accepted, accepted, 1)),
    ],
    [
      "a rejected column with wrong coordinates",
      "breakdown",
      onBreakdown(({ R, accepted }) => (accepted > 0 ? R.set(0, accepted, 1) : {})),
    ],
    ["a leak", "memory", spoilt((_, space) => void space.allocate(1))],
    [
      "a leak through a view",
      "memory",
      spoilt((_, space) => void space.withArithmetic(doubled(space.arithmetic)).allocate(1)),
    ],
    [
      "a workspace taken for zero",
      "product",
      spoilt((_, space, X) => {
        const W = space.allocate(1);
        space.subtractProduct(X.column(0), W, Small.identity(X.arithmetic, 1));
        space.release(W);
      }, houseQr),
    ],
    [
      "an error on square input",
      "runs",
      spoilt((_, space, X) => void (X.rows === X.cols && space.allocate(-1))),
    ],
  ])("catches %s", (_, rule, muscle) => {
    const failures = checkMuscle(muscle, brief);
    expect(failures[0]?.rule).toBe(rule);
  });

  test("catches a missing conjugate, in the complex arithmetics only", () => {
    const transposing = {
      id: "transposing",
      factor(space, X) {
        const [G] = space.reduce(gram(X));
        return divideBy(
          space,
          X,
          cholesky(Small.of(G.arithmetic, G.rows, G.cols, (i, j) => G.get(j, i))),
        );
      },
    };
    expect(distinct(checkMuscle(transposing), "arithmetic")).toEqual(
      ["bfloat16", "double-double", "float16", "float32", "float64"].map((id) => `complex ${id}`),
    );
  });

  test("catches a detour through float64, in double-double only", () => {
    const rounding = spoilt(({ R }) => ({ R: R.in(complex(float64)).in(R.arithmetic) }));
    const arithmetics = [float32, float64, doubleDouble].map(complex);
    expect(distinct(checkMuscle(rounding, { arithmetics }), "arithmetic")).toEqual([
      "complex double-double",
    ]);
  });

  test("says where a failure happened", () => {
    const picky = spoilt(
      (_, space, X) => void (space.backend === "wasm" && X.cols === 5 && space.allocate(1)),
    );
    expect(checkMuscle(picky, { backends: [plainSpace, "wasm"], arithmetics: [float32] })).toEqual([
      {
        method: "spoilt",
        backend: "wasm",
        arithmetic: "float32",
        input: "20×5",
        rule: "memory",
        message: "it left 1 of its blocks allocated",
      },
    ]);
  });

  test('asks nothing of Q if `orthonormal` is "none"', () => {
    expect(checkMuscle({ ...idle, orthonormal: "none" }, brief)).toEqual([]);
  });
});

describe("checkSkeleton", () => {
  /** The skeleton, with some calls of its process replaced. */
  const altered = (skeleton, alter) => ({
    id: "altered",
    start(space, basis, muscles) {
      const process = skeleton.start(space, basis, muscles);
      return { ...process, ...alter(process, space, basis) };
    },
  });
  const afterPush = (skeleton, change) =>
    altered(skeleton, (process, space, basis) => ({
      push(width) {
        const pushed = process.push(width);
        return { ...pushed, ...change(pushed, space, basis) };
      },
    }));
  const unprojected = (space, Q, X, muscle) => {
    const { R, accepted } = muscle.factor(space, X);
    return { S: new Small(X.arithmetic, Q.cols, X.cols), D: R, accepted };
  };

  test.each([
    ["a missing projection", /QᴴQ = I/, skeletonOf({ id: "lazy", pass: unprojected })],
    ["a count without the muscle", /5 counted, but "1" gives 1/, stating(bcgs, "1")],
    ["a count that grows", /"k \+ M" gives 7/, stating(bcgs, "k + M")],
    [
      "a hidden reduction",
      /6 counted/,
      stating(
        afterPush(bcgs, (_, space, basis) => void space.reduce(gram(basis.column(0)))),
        "1 + M",
      ),
    ],
    [
      "wrong coefficients",
      /block = basis·coefficients/,
      afterPush(bcgs, ({ coefficients }) => ({ coefficients: coefficients.scaled(1 + 1e-12) })),
    ],
    [
      "coefficients of the wrong shape",
      /gave 8×2 coefficients, not 2×2/,
      afterPush(bcgs, ({ coefficients }, _, basis) => ({
        coefficients: coefficients.resized(basis.cols, coefficients.cols),
      })),
    ],
    [
      "a correction that is not reported",
      /does not name/,
      afterPush(bcgsIro1s, () => ({ correction: undefined })),
    ],
    [
      "a wrong correction",
      /old columns = basis·T/,
      afterPush(bcgsIro1s, ({ correction }) => ({
        correction: correction && { ...correction, T: correction.T.scaled(2) },
      })),
    ],
    [
      "columns called final too soon",
      /which was final/,
      afterPush(bcgsIro1s, ({ columns }) => ({ final: columns })),
    ],
    [
      "a flush that leaves work",
      /provisional/,
      altered(bcgs, (process) => ({ flush: () => ({ ...process.flush(), final: 0 }) })),
    ],
    [
      "a look at columns that are not yet pushed",
      /NaN/,
      afterPush(bcgs, ({ coefficients }, space, basis) => {
        const [product] = space.reduce(inner(basis.column(0), basis.column(basis.cols - 1)));
        return { coefficients: coefficients.scaled(1 + 0 * product.get(0, 0)) };
      }),
    ],
    [
      "blocks taken to be equally wide",
      /equal widths/,
      skeletonOf({
        id: "even",
        pass(space, Q, X, muscle) {
          if (Q.cols % X.cols !== 0) throw new Error("equal widths only");
          return plainPass(space, Q, X, muscle);
        },
      }),
    ],
    [
      "a workspace that `close` forgets",
      /left 1 of its blocks/,
      altered(bcgs, (_, space) => void space.allocate(2)),
    ],
  ])("catches %s", (_, message, skeleton) => {
    expect(checkSkeleton(skeleton, brief)[0]?.message).toMatch(message);
  });

  test("lets a workspace live until `close`", () => {
    const tidy = altered(bcgs, (_, space) => {
      const W = space.allocate(2);
      return { close: () => space.release(W) };
    });
    expect(checkSkeleton(tidy, brief)).toEqual([]);
  });

  test("checks each muscle, also when it is quick", () => {
    const options = { ...brief, muscles: [houseQr, cholQr], quick: true };
    expect(distinct(checkSkeleton(stating(bcgs, "2"), options), "method")).toEqual([
      "bcgs∘houseqr",
    ]);
  });
});

test("a request that would check nothing is refused", () => {
  expect(() => checkMuscle(cholQr, { arithmetics: [] })).toThrow("nothing to check");
  expect(() => checkSkeleton(bcgs, { muscles: [] })).toThrow("nothing to check");
  expect(() => checkMuscle(cholQr, { backends: ["gpu"] })).toThrow('got "gpu"');
  expect(() => checkMuscle("cholqr")).toThrow(
    'a muscle must be an object with the function "factor"',
  );
  expect(() => checkSkeleton(cholQr)).toThrow("a skeleton must be an object");
});

describe("a stated bound", () => {
  const claiming = (method, lossOfOrthogonality, holdsFor) => ({
    ...method,
    facts: { summary: "", lossOfOrthogonality, holdsFor },
  });

  test.each([
    ["u", "uκ < 1", mgs, /at κ = 1e\+12, .* QᴴQ = I is off by/],
    ["uκ", "uκ² < 1", cholQr, /at κ = 1e\+6, .* QᴴQ = I is off by/],
    ["u, observed", "any κ", cholQr, /at κ = 1e\+15, .* it accepted \d of 6 columns/],
  ])("of %s for %s is refused where the muscle misses it", (loss, range, muscle, message) => {
    const failures = checkMuscle(claiming(muscle, loss, range), brief);
    expect(distinct(failures, "rule")).toEqual(["stability"]);
    expect(failures[0].message).toMatch(message);
  });

  test("binds a skeleton only with a muscle that is always stable", () => {
    const boastful = claiming(bcgs, "u", "uκ² < 1");
    const failures = checkSkeleton(boastful, { ...brief, muscles: [houseQr, mgs] });
    expect(failures.map(({ method, rule }) => [method, rule])).toEqual([
      ["bcgs∘houseqr", "stability"],
    ]);
  });

  test("in prose is not checked", () =>
    expect(checkMuscle(claiming(mgs, "tiny", "all that matters"), brief)).toEqual([]));
});
