import { gaussian, logscaled } from "@orthoblock/gallery";
import { drawSketch, sparseSignWith } from "@orthoblock/sketches";
import { conditionNumber } from "@orthoblock/stability";
import { applySketch, BreakdownError, InputError, methods, qr } from "orthoblock";
import {
  at,
  complexOf,
  factorizationError,
  mapped,
  matrixOf,
  orthogonalityError,
} from "test-support";
import { describe, expect, it } from "vitest";
import { BACKENDS, BOUND, expectAccurate } from "./qr-support.js";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const X = logscaled(600, 8, 1e3);

/** Ill conditioned, and spanned by columns of the identity: the worst case of a sparse sketch. */
function coherent(rows, cols, first = 0) {
  const top = logscaled(cols, cols, 1e12);
  return matrixOf(rows, cols, (i, j) =>
    i >= first && i < first + cols ? at(top, i - first, j) : 0,
  );
}

describe("a randomized method", () => {
  it.each([
    [{ muscle: "rgs" }, "sketch"],
    [{ muscle: "rhqr" }, "sketch"],
    [{ skeleton: "rbgs", blockSize: 3 }, "sketch"],
    [{ muscle: "rcholqr-cholqr" }, "columns"],
    [{ muscle: "trim-rhqr" }, "none"],
    [{ skeleton: "bcgs", muscle: "rgs", blockSize: 3 }, "none"],
  ])("%o says that what is orthonormal is: %s", (options, orthonormal) => {
    const result = qr(X, options);
    const { Q, R, sketch } = result;
    expect([result.orthonormal, result.warning]).toEqual([orthonormal, undefined]);
    expect(orthogonalityError(Q) < 1e-11).toBe(orthonormal === "columns");
    expect(orthogonalityError(applySketch(sketch, Q)) < 1e-11).toBe(orthonormal === "sketch");
    expect(factorizationError(X, Q, R).normwise).toBeLessThan(1e-14);
  });

  it.each(methods.sketches)(
    "takes $id, and one seed gives one sketch on every back end",
    ({ id }) => {
      const options = { muscle: "rcholqr", sketch: id, sketchSize: 100 };
      const [js, wasm] = BACKENDS.map((backend) => qr(X, { ...options, backend, seed: 5 }));
      const S = applySketch(js.sketch, wasm.Q);
      expect(S.rows).toBe(100);
      expect(orthogonalityError(S)).toBeLessThan(1e-11);
      expect(orthogonalityError(applySketch(js.sketch, qr(X, options).Q))).toBeGreaterThan(0.1);
    },
  );

  it("sizes its sketch from ε and δ, and Q is then as well conditioned as they promise", () => {
    const tall = logscaled(8000, 8, 1e6);
    const [loose, strict] = [0.1, 1e-6].map((delta) =>
      qr(tall, { muscle: "rgs", epsilon: 0.3, delta }),
    );
    expect(loose.sketch.size).toBeLessThan(strict.sketch.size);
    expect(strict.sketch.size).toBeLessThan(tall.rows);
    expect(conditionNumber(strict.Q)).toBeLessThan(Math.sqrt(1.3 / 0.7));
  });

  it("factors a wide matrix", () => {
    const wide = gaussian(6, 15);
    const { Q, R } = qr(wide, { muscle: "rgs", sketch: "gaussian", sketchSize: 40 });
    expect(factorizationError(wide, Q, R).normwise).toBeLessThan(1e-14);
  });

  it.each(["rgs", "rhqr", "rcholqr-cholqr"])(
    "%s warns of a sketch that is too small, and only of that",
    (muscle) => {
      const tall = logscaled(1500, 30, 1e3);
      for (const seed of seeds(8)) {
        expect(qr(tall, { muscle, seed }).warning).toBeUndefined();
        expect(qr(tall, { muscle, seed, sketchSize: 30 }).warning).toMatch(/too small or unlucky/);
      }
    },
  );

  it("never lets an unlucky sketch pass in silence", () => {
    const E = matrixOf(500, 8, (i, j) => (i === j ? 1 : 0));
    const blurred = mapped(gaussian(500, 8), (x, i, j) => at(E, i, j) + 1e-6 * x);
    let unlucky = 0;
    for (const seed of seeds(40)) {
      const options = { muscle: "rcholqr", sketch: "countsketch", sketchSize: 60, seed };
      const { Q, warning } = qr(blurred, options);
      expect(warning !== undefined).toBe(conditionNumber(Q) > 10);
      if (!warning) continue;
      unlucky++;
      expect(() => qr(E, options)).toThrow(BreakdownError);
      expect(() => qr(E, options)).toThrow(/try another seed/);
    }
    expect(unlucky).toBeGreaterThan(5);
  });
});

it.each([
  [{ muscle: "rgs", sketchSize: 7 }, /7 rows cannot embed 8 columns/],
  [{ skeleton: "rbgs", blockSize: 2, sketchSize: 7 }, /7 rows cannot embed 8 columns/],
  [{ sketchSize: 7 }, /7 rows cannot embed 8 columns/],
  [{ sketchSize: 20.5 }, /sketchSize must be a whole number/],
  [{ sketch: "gausian" }, /gaussian/],
  [{ sketch: 3 }, /sketch must be an id/],
  [{ epsilon: 1 }, /epsilon must lie between 0 and 1/],
  [{ epsilon: "0.5" }, /epsilon must be a finite number/],
  [{ delta: 0.1 }, /delta needs an epsilon/],
  [{ epsilon: 0.5, sketchSize: 50 }, /not both/],
  [{ seed: -1 }, /seed must be a whole number/],
  [{ muscle: "mgs", sketch: "srht" }, /mgs takes no sketch/],
  [{ muscle: "mgs", epsilon: 0.5 }, /mgs takes no sketch/],
  [{ firstMuscle: "tsqr" }, /needs a skeleton/],
  [{ skeleton: "bcgs", firstMuscle: "tsrq" }, /tsqr/],
])("%o is refused", (options, message) => {
  expect(() => qr(X, options)).toThrow(InputError);
  expect(() => qr(X, options)).toThrow(message);
});

describe.each([
  ["the identity", (i, j) => (i === j ? 1 : 0)],
  ["a Hadamard matrix", (i, j) => (-1) ** (i & j).toString(2).replaceAll("0", "").length],
])("on 32 columns of %s", (_, entry) => {
  const Z = matrixOf(2048, 32, entry);
  it.each(methods.sketches.filter(({ id }) => !id.startsWith("countsketch")))(
    "the default $id keeps κ(ΘZ) below 3, seed after seed",
    (family) => {
      const isDense = ["gaussian", "rademacher"].includes(family.id);
      for (const seed of seeds(isDense ? 10 : 100)) {
        const S = applySketch(drawSketch(Z, { family, seed }), Z);
        expect(S.rows).toBeLessThan(600);
        expect(conditionNumber(S)).toBeLessThan(3);
      }
    },
  );
});

describe("auto", () => {
  it.each([1e8, 1e10, 1e12, 1e14, 1e15])(
    "sketches a tall matrix of κ = %d, in 3 reductions",
    (kappa) => {
      const tall = logscaled(4000, 16, kappa);
      const result = qr(tall);
      expect(result).toMatchObject({
        method: "rcholqr+cholqr",
        reductions: 3,
        orthonormal: "columns",
      });
      expectAccurate(tall, result);
    },
  );

  it("sketches in float32, in complex numbers and on the plain back end", () => {
    const tall = logscaled(1600, 8, 1e12);
    for (const [M, options, bound] of [
      [logscaled(1600, 8, 1e6), { precision: "float32" }, BOUND.float32],
      [complexOf(tall, tall), {}],
      [tall, { backend: "js" }],
    ]) {
      const result = qr(M, options);
      expect(result.method).toBe("rcholqr+cholqr");
      expectAccurate(M, result, bound);
    }
  });

  it.each([
    [4000, 16, 1e6, "cholqr+cholqr"],
    [400, 16, 1e10, "shifted-cholqr+cholqr+cholqr"],
    [4000, 4, 1e15, "shifted-cholqr+cholqr+cholqr"],
  ])(
    "does without a sketch on %i×%i at κ = %d, where that is faster",
    (rows, cols, kappa, method) => {
      const M = logscaled(rows, cols, kappa);
      const result = qr(M);
      expect(result.method).toBe(method);
      expectAccurate(M, result);
    },
  );

  it("repeats its bits unless the seed changes", () => {
    const tall = logscaled(1600, 8, 1e12);
    expect(qr(tall)).toEqual(qr(tall, { seed: 0 }));
    expect(qr(tall).Q).not.toEqual(qr(tall, { seed: 1 }).Q);
  });

  it.each([
    ["its own sketch", {}, 0],
    ["a sketch with no row to spare", { sketchSize: 10 }, 10],
    ["a CountSketch that collides", { sketch: "countsketch", sketchSize: 40 }, 5],
    ["a short SRHT", { sketch: "srht", sketchSize: 16 }, 5],
  ])("is accurate on a coherent matrix with %s, seed after seed", (_, options, leastRejected) => {
    const M = coherent(1800, 10);
    const results = seeds(20).map((seed) => qr(M, { ...options, seed }));
    for (const result of results) expectAccurate(M, result);
    const rejected = results.filter(({ method }) => method.startsWith("rejected-sketch"));
    expect(rejected.length).toBeGreaterThanOrEqual(leastRejected);
  });

  it("undoes the division when the last leaf shows that its fixed sketch misses a column", () => {
    const [rows, cols, tail] = [70_000, 8, 200];
    const sketch = drawSketch({ rows, cols }, { family: sparseSignWith({ nonzeros: 4 }) });
    // A vector on the last rows that Θ sends to zero: the last column of Q for [Θᵀ, any vector].
    const theta = seeds(tail / 20).map((k) =>
      applySketch(
        sketch,
        matrixOf(rows, 20, (i, j) => (i === rows - tail + 20 * k + j ? 1 : 0)),
      ),
    );
    const d = sketch.size;
    const { Q } = qr(
      mapped(gaussian(tail, d + 1), (x, i, k) =>
        k < d ? at(theta[Math.floor(i / 20)], k, i % 20) : x,
      ),
    );
    const M = mapped(logscaled(rows, cols, 1e13), (x, i, j) =>
      i >= rows - tail && j === cols - 1 ? x + 1e-8 * at(Q, i - rows + tail, d) : x,
    );
    const result = qr(M);
    expect(result.method).toMatch(/^rejected-sketch\+/);
    expectAccurate(M, result);
    expect(qr(M, { seed: 1 }).method).toBe("rcholqr+cholqr");
  });
});

it("firstMuscle factors the first block, and no other", () => {
  const G = gaussian(200, 6);
  const M = mapped(G, (x, i, j) => (j === 1 ? at(G, i, 0) + 1e-6 * x : x));
  const options = { skeleton: "bcgs", muscle: "cholqr", blockSize: 2 };
  const [plain, helped] = [qr(M, options), qr(M, { ...options, firstMuscle: "tsqr" })];
  expect(orthogonalityError(plain.Q)).toBeGreaterThan(1e-8);
  expect(orthogonalityError(helped.Q)).toBeLessThan(1e-14);
  expect(helped.method).toBe("bcgs∘cholqr (first tsqr)");
  const later = mapped(M, (_, i, j) => at(M, i, (j + 4) % 6));
  expect(orthogonalityError(qr(later, { ...options, firstMuscle: "tsqr" }).Q)).toBeGreaterThan(
    1e-8,
  );
});
