import type { DenseMatrix } from "@orthoblock/core";
import {
  gaussian,
  gluedColumns,
  hilbert,
  logscaled,
  nearRankOne,
  rotatedBidiagonal,
  rotatedDominant,
  wave,
} from "@orthoblock/gallery";
import {
  type Criterion,
  cgsIteratedWith,
  coefficientSum,
  mgsIteratedWith,
  normDrop,
  thresholdFor,
} from "@orthoblock/muscles";
import { choleskyResidual, conditionNumber } from "@orthoblock/stability";
import { describe, expect, it } from "vitest";
import { expectFailure, expectWithin, run, u } from "./support.js";

const iterated = { cgs: cgsIteratedWith, mgs: mgsIteratedWith };
const kinds = ["cgs", "mgs"] as const;

/** The first column counts as one pass. */
function counted(kind: "cgs" | "mgs", X: DenseMatrix, criterion: Criterion, mostPasses?: number) {
  const passes = [1];
  const result = run(
    iterated[kind]({ criterion, mostPasses, onPasses: (count) => passes.push(count) }),
    X,
  );
  const total = passes.reduce((a, b) => a + b);
  return {
    result,
    total,
    mean: total / X.cols,
    most: Math.max(...passes),
    repeats: total - X.cols,
  };
}

describe("Schmitt", () => {
  it.each([1e6, 1e10])("CGS and MGS lose orthogonality at κ = %d", (kappa) => {
    const X = logscaled(500, 50, kappa);
    for (const id of ["mgs", "mgs-rows", "mgs-rows-fused"]) {
      const { loss, residual } = run(id, X);
      expectWithin(loss / (u * kappa), 0.01, 10, id);
      expect(residual, id).toBeLessThan(1e-14);
    }
    const { loss, residual } = run("cgs", X);
    expectFailure(loss, kappa === 1e10 ? 0.1 : 1e-7);
    expect(residual).toBeLessThan(1e-14);
  });

  it("MGS keeps Q well conditioned, and CGS does not", () => {
    const X = wave(2000, 200);
    const [cgs, mgs] = [run("cgs", X), run("mgs", X)];
    expectFailure(cgs.loss, 1);
    expect(conditionNumber(cgs.Q)).toBeGreaterThan(100);
    expectWithin(mgs.loss, 1e-6, 1e-2);
    expect(conditionNumber(mgs.Q)).toBeLessThan(1.1);
  });
});

describe("Hoffmann", () => {
  const X = logscaled(210, 100, 1e10);

  it.each(kinds)("K = 2 gives full accuracy in under two passes: %s", (kind) => {
    const { result, mean, most } = counted(kind, X, normDrop(2));
    expectWithin(mean, 1.8, 1.98);
    expect(most).toBe(2);
    expect(result.loss).toBeLessThan(1e-13);
    expect(counted(kind, nearRankOne(50, 25), normDrop(2)).total).toBe(49);
  });

  it.each([
    [1e2, 1.71],
    [1e4, 1.51],
    [1e6, 1.28],
    [1e8, 1.09],
  ])("iterated MGS follows K = %d", (K, passes) => {
    const { result, mean } = counted("mgs", X, normDrop(K));
    expectWithin(mean, passes - 0.15, passes + 0.15);
    expectWithin(result.loss / (K * u * 10), 0.02, 20);
  });

  it("K can be set from the wanted loss", () => {
    expect(thresholdFor(1e-20, 100)).toBe(2);
    expectWithin(counted("mgs", X, normDrop(thresholdFor(1e-10, 100))).result.loss, 2e-12, 2e-9);
  });

  it("iterated CGS does not follow K", () => {
    const { result } = counted("cgs", X, normDrop(1e6));
    expectFailure(result.loss, 0.1);
    expect(result.residual).toBeLessThan(1e-14);
  });

  it("singular input needs a third pass", () => {
    const { result, most } = counted("cgs", hilbert(100), normDrop(2));
    expect(result.loss).toBeLessThan(1e-13);
    expect(most).toBeGreaterThanOrEqual(3);
    expectFailure(run("cgs2", hilbert(100)).loss, 0.1);
  });

  it("a loop that cannot end is refused, or is a breakdown", () => {
    expect(() => normDrop(1)).toThrow(/K must be above 1/);
    expect(counted("cgs", gaussian(10, 3), () => true).result.brokeDown).toBe(true);
  });
});

describe("Giraud, Langou, Rozložník and van den Eshof", () => {
  it.each([1e4, 1e6])("CGS and CholQR are quadratic in κ, and MGS linear: κ = %d", (kappa) => {
    const X = logscaled(200, 100, kappa);
    for (const id of ["cgs", "cgs-p", "cholqr"])
      expectWithin(run(id, X).loss / (u * kappa ** 2), 1e-3, 100, id);
    expectWithin(run("mgs", X).loss / (u * kappa), 0.01, 10);
  });

  it("twice is enough, but only column by column", () => {
    const X = logscaled(200, 100, 1e15);
    for (const id of ["cgs2", "mgs2", "mgs2-root-free"])
      expectWithin(run(id, X).loss, 0, 1e-13, id);
    expectFailure(run("cgs-ro", X).loss, 1e-3);
  });

  it("the uκ² theorem needs the Pythagorean diagonal", () => {
    const X = gluedColumns(200, 100);
    const pythagorean = run("cgs-p", X);
    expectFailure(run("cgs", X).loss, 0.1);
    expectWithin(pythagorean.loss, 1e-11, 1e-5);
    expect(choleskyResidual(X, pythagorean.R)).toBeLessThan(1e-14);
  });
});

describe.each(kinds)("Giraud and Langou, %s", (kind) => {
  it("L < 1 is needed", () => {
    const X = rotatedBidiagonal(120, 0.8);
    const safe = counted(kind, X, coefficientSum(0.99), 2);
    expect(safe.repeats).toBe(119);
    expect(safe.result.loss).toBeLessThan(1e-13);
    for (const criterion of [coefficientSum(1.3), normDrop(2)]) {
      const { repeats, result } = counted(kind, X, criterion, 2);
      expect(repeats).toBe(0);
      expectFailure(result.loss, 1e-6);
    }
  });

  it("K = √2 is unsafe", () => {
    const X = rotatedDominant(200, 0.97);
    expect(counted(kind, X, normDrop(Math.SQRT2), 2).repeats).toBe(0);
    expectFailure(run(`${kind}2-k`, X).loss, kind === "mgs" ? 1e-9 : 1e-3);
    expect(counted(kind, X, coefficientSum(0.99), 2).repeats).toBe(198);
    expect(run(`${kind}2-l`, X).loss).toBeLessThan(1e-13);
  });

  it("L costs more passes than K", () => {
    const X = gaussian(400, 100);
    const [byK, byL] = [
      counted(kind, X, normDrop(Math.SQRT2), 2),
      counted(kind, X, coefficientSum(0.99), 2),
    ];
    expect(byK.repeats).toBe(0);
    expectWithin(byL.repeats, 50, 90);
    for (const { result } of [byK, byL]) expect(result.loss).toBeLessThan(1e-13);
  });
});
