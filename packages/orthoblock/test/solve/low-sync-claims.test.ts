// Swirydowicz, Langou, Ananthan, Yang and Thomas, "Low synchronization GMRES algorithms", 2018.
import { convectionDiffusion, logscaled, multiply, ones, simoncini } from "@orthoblock/gallery";
import { qr, solve } from "orthoblock";
import { orthogonalityError } from "test-support";
import { describe, expect, it } from "vitest";
import { backwardErrorOf, oneCycle, reductionsByIteration } from "./support.js";

const ONE_SYNC = ["bmgs-cwy", "bmgs-icwy"];

describe("Swirydowicz et al.: MGS-GMRES stalls when Paige's measure reaches 1", () => {
  const [A, b] = [simoncini(), ones(100, 0.1)];
  const run = (skeleton) => solve(A, b, { ...oneCycle(95), skeleton, paigeMeasure: true });

  it.each(["MGS", ...ONE_SYNC])("%s stalls", (skeleton) => {
    const [{ paigeMeasure, estimate }] = run(skeleton).cycles;
    expect(paigeMeasure).toBeGreaterThan(0.9);
    expect(estimate).toBeGreaterThan(1e-10);
  });

  it.each(["CGS2", "two-sync-CGS", "two-sync-CGS2", "householder", undefined])(
    "%s goes on, though only its estimate is the better for it",
    (skeleton) => {
      const { cycles, relativeResidual } = run(skeleton);
      expect(cycles[0].paigeMeasure).toBeLessThan(1e-12);
      expect(cycles[0].estimate).toBeLessThan(1e-15);
      expect(relativeResidual).toBeGreaterThan(1e-10);
    },
  );

  it("Ghysels' norm breaks down, or ends far from backward stable", () => {
    const { cycles, x } = run("CGS-Ghysels");
    expect(cycles[0].end === "breakdown" || backwardErrorOf(A, b, x) > 1e-12).toBe(true);
    expect(backwardErrorOf(A, b, x)).toBeGreaterThan(1e-14);
  });
});

describe.each([0, 1, 2])("Swirydowicz et al.: the classes of orthogonality, seed %d", (seed) => {
  const loss = (skeleton, kappa = 1e6) =>
    orthogonalityError(
      qr(logscaled(500, 30, kappa, seed), { skeleton, muscle: "cgs", blockSize: 1 }).Q,
    );

  it("CGS loses uκ²", () => expect(loss("CGS")).toBeGreaterThan(1e-7));

  it.each(["MGS", ...ONE_SYNC, "two-sync-CGS"])("%s loses uκ", (skeleton) => {
    expect(loss(skeleton)).toBeGreaterThan(1e-13);
    expect(loss(skeleton)).toBeLessThan(1e-8);
  });

  it.each(["CGS2", "two-sync-CGS2"])("%s loses u", (skeleton) => {
    expect(loss(skeleton)).toBeLessThan(1e-13);
    expect(loss(skeleton, 1e10)).toBeLessThan(1e-13);
  });

  it("Ruhe's CGS is not CGS2", () => expect(loss("two-sync-CGS", 1e10)).toBeGreaterThan(1e-9));
});

describe("Swirydowicz et al.: fewer reductions, the same iterations", () => {
  const A = convectionDiffusion(32, 2, 0.5);
  const b = multiply(A, ones(A.rows));
  const run = (options) => solve(A, b, { method: "gmres", restart: 200, rtol: 1e-10, ...options });
  const { iterations: ofMgs } = run({ skeleton: "MGS" });

  it.each(["CGS2", "two-sync-CGS", "two-sync-CGS2", ...ONE_SYNC, "bcgs-iro-1s"])(
    "%s takes as many iterations as MGS",
    (skeleton) => {
      const result = run({ skeleton });
      expect(result.converged).toBe(true);
      expect(Math.abs(result.iterations - ofMgs)).toBeLessThanOrEqual(1);
    },
  );

  it.each([
    ["CGS", () => 2],
    ["CGS-Ghysels", () => 1],
    ["MGS", (j) => j + 1],
    ["CGS2", () => 3],
    ["ICGS", () => 4],
    ["IMGS", (j) => 2 * (j + 1)],
    ["two-sync-CGS", () => 2],
    ["two-sync-CGS2", () => 2],
    ["bmgs-cwy", () => 1],
    ["bmgs-icwy", () => 1],
    [undefined, () => 1],
  ])("iteration j of %s makes the reductions that are stated", (skeleton, stated) => {
    const counts = reductionsByIteration(A, b, { method: "gmres", skeleton });
    expect(counts).toEqual(counts.map((_, k) => stated(k + 2)));
  });

  it("Householder Arnoldi makes a bounded number of reductions, as its reflectors are blocked", () => {
    const counts = reductionsByIteration(A, b, { method: "gmres", skeleton: "householder" });
    expect(new Set(counts).size).toBe(1);
    expect(counts[0]).toBeLessThanOrEqual(4);
  });

  it.each([2, 5])("a pipeline of depth %d only postpones the rotations", (pipelineDepth) => {
    const productsSeen = [];
    let products = 0;
    const counting = (x) => {
      products++;
      return multiply(A, x);
    };
    const options = { method: "gmres", skeleton: "bmgs-cwy", restart: 200, rtol: 1e-10 };
    const onIteration = () => productsSeen.push(products);
    const piped = solve(counting, b, { ...options, pipelineDepth, onIteration });
    expect(piped.x).toEqual(solve((x) => multiply(A, x), b, options).x);
    // One product more than columns, since the skeleton lags.
    const expected = productsSeen.map(
      (_, k) => pipelineDepth * (Math.floor(k / pipelineDepth) + 1) + 1,
    );
    expect(productsSeen).toEqual(expected);
  });
});
