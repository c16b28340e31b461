import { float64, InputError, plainSpace } from "@orthoblock/core";
import { cholQr, houseQr, mgs } from "@orthoblock/muscles";
import { nativeAvailable, nativeSpace } from "@orthoblock/native";
import { float32 } from "@orthoblock/precision";
import { bcgs, bcgsPioIro } from "@orthoblock/skeletons";
import { checkMuscle, checkSkeleton } from "@orthoblock/stability";
import { methods } from "orthoblock";
import { describeIf } from "test-support";
import { describe, expect, test } from "vitest";
import { type Check, methodChecks, pairChecks } from "../../../test-support/conformance.js";
import { hardestClaim } from "../src/conformance/stated-bound.js";

test("every method states its reductions", () => {
  const silent = [...methods.muscles, ...methods.skeletons].filter((m) => !m.facts?.reductions);
  expect(silent.map(({ id }) => id)).toEqual([]);
});

test("every stated bound is checked, but for two that are no formula in u, κ and the sizes", () => {
  const sizes = { u: float64.unitRoundoff, m: 20, n: 8, s: 6 };
  const unread = [...methods.muscles, ...methods.skeletons].filter(
    ({ facts }) =>
      facts?.holdsFor && facts.lossOfOrthogonality !== "no bound" && !hardestClaim(facts, sizes),
  );
  expect(unread.map(({ id }) => id)).toEqual(["cgs-ro", "mgs2-l"]);
});

const conforms = (checks: Check[]) => () =>
  test.each(checks)("%s conforms", (_, failures) => expect(failures()).toEqual([]));

// Every pair runs on the first back end, which is the default one. The others take turns.
const backends = [...(nativeAvailable() ? [nativeSpace] : []), "js", "wasm"];
const manyRows = { rows: 700, arithmetics: [float64] };

describe("in every arithmetic, in JavaScript and WebAssembly", conforms(methodChecks()));
describe("on many rows", conforms(methodChecks({ ...manyRows, backends: ["wasm"] })));
describe("in pairs", conforms(pairChecks({ backends })));
describeIf(
  nativeAvailable(),
  "the native addon is not built",
  "on many rows of the native back end",
  conforms(methodChecks({ ...manyRows, backends: [nativeSpace] })),
);

describe("a back end of the caller's", () => {
  const opened: string[] = [];
  function realOnly(rows, options) {
    if (options.arithmetic.field === "complex") throw new InputError("no complex numbers here");
    opened.push(`${rows} ${options.arithmetic.id}`);
    return plainSpace(rows, options);
  }

  test("runs the arithmetics that it does not decline, at the height asked for", () => {
    expect(checkMuscle(mgs, { backends: [realOnly], rows: 33 })).toEqual([]);
    expect(opened).toEqual(expect.arrayContaining(["33 bfloat16", "33 double-double"]));
  });

  test("is not passed over if it declines everything", () => {
    const none = () => {
      throw new InputError("not installed");
    };
    expect(() => checkMuscle(mgs, { backends: ["js", none] })).toThrow("not installed");
  });
});

test("with a turn, the muscles take the arithmetics in rotation", () => {
  const idle = (id) => ({ id, factor: () => ({}) });
  const options = { backends: ["js"], arithmetics: [float64, float32], turn: 1, quick: true };
  const failures = checkSkeleton(bcgs, { ...options, muscles: [idle("a"), idle("b")] });
  expect(new Set(failures.map(({ method, arithmetic }) => `${method} ${arithmetic}`))).toEqual(
    new Set(["bcgs∘a float32", "bcgs∘b float64"]),
  );
});

test("a breakdown on singular coefficients is excused only where the skeleton declares them", () => {
  const options = { muscles: [cholQr, houseQr], backends: ["js"] };
  expect(checkSkeleton(bcgsPioIro, options)).toEqual([]);
  const failures = checkSkeleton({ ...bcgsPioIro, passesSingularBlocks: false }, options);
  expect(new Set(failures.map(({ method, rule }) => `${method} ${rule}`))).toEqual(
    new Set(["bcgs-pio-iro∘cholqr breakdown"]),
  );
});

test("bad options are refused", () => {
  expect(() => checkMuscle(mgs, { rows: 7 })).toThrow("rows must be a whole number of at least 8");
  expect(() => checkSkeleton(bcgs, { turn: -1 })).toThrow("turn must be a whole number");
});
