import { float64, InputError, plainSpace } from "@orthoblock/core";
import { cholQr, houseQr, mgs } from "@orthoblock/muscles";
import { float32 } from "@orthoblock/precision";
import { bcgs, bcgsPioIro } from "@orthoblock/skeletons";
import { checkMuscle, checkSkeleton } from "@orthoblock/stability";
import { methods } from "orthoblock";
import { describe, expect, test } from "vitest";
import { methodChecks, pairChecks } from "../../../test-support/conformance.js";

test("every method states its reductions", () => {
  const silent = [...methods.muscles, ...methods.skeletons].filter((m) => !m.facts?.reductions);
  expect(silent.map(({ id }) => id)).toEqual([]);
});

describe.each([
  ["in every arithmetic, on both back ends", methodChecks()],
  ["on many rows", methodChecks({ rows: 700, backends: ["wasm"], arithmetics: [float64] })],
  ["in pairs", pairChecks()],
])("%s", (_, checks) => {
  test.each(checks)("%s conforms", (_, failures) => expect(failures()).toEqual([]));
});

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
