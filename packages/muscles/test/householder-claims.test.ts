import { type DenseMatrix, float64, type Muscle, readBlock, Small } from "@orthoblock/core";
import { logscaled, smallPivot } from "@orthoblock/gallery";
import {
  cholQr2Hr,
  cholQrHr,
  givensQr,
  houseGenk,
  houseQr,
  luAr,
  luArPivoted,
  tsqrAr2,
  tsqrHr,
  tsqrHrSimple,
  tsqrWith,
  yamamoto,
} from "@orthoblock/muscles";
import { describe, expect, test } from "vitest";
import { distance, factor, withBlock, withZeroColumn } from "./householder-support.js";

const small = (A: DenseMatrix) => Small.from(float64, A);

function expectStable(muscle: Muscle, A: Small) {
  const { accepted, loss, residual } = factor(muscle, A);
  expect(accepted, muscle.id).toBe(A.cols);
  expect(loss, muscle.id).toBeLessThan(1e-13);
  expect(residual, muscle.id).toBeLessThan(1e-14);
}

describe("Schmitt", () => {
  test.each([1, 1e5, 1e10, 1e15])("TSQR ignores κ = %d", (kappa) => {
    const A = small(logscaled(500, 50, kappa));
    for (const tree of ["flat", "binary", "butterfly", "one-level"] as const) {
      for (const leaves of [4, 7, 16]) expectStable(tsqrWith({ tree, leaves }), A);
    }
  });
});

test("Householder and Givens QR ignore κ", () => {
  for (const muscle of [houseQr, givensQr]) expectStable(muscle, small(logscaled(500, 50, 1e15)));
});

describe("Ballard, Demmel, Grigori, Jacquelin, Knight and Nguyen", () => {
  const leaves = 4;

  test.each([1e-10, 1e-13])("reconstruction from TSQR is stable at ρ = %d", (rho) => {
    const A = small(smallPivot(400, 40, rho));
    for (const muscle of [tsqrHrSimple, tsqrHr, yamamoto]) {
      expectStable(muscle.with({ leaves }), A);
      expectStable(muscle.with({ leaves }), withZeroColumn(A, 7));
    }
  });

  test("TSQR-HR gives the Y, R and τ of Householder QR", () => {
    const A = small(logscaled(400, 40, 100));
    const [direct, rebuilt] = [houseQr, tsqrHr.with({ leaves })].map((muscle) =>
      withBlock(A, (space, X) => {
        const { Q, R } = muscle.factorImplicit(space, X);
        return [readBlock(space, X), Q.S.times(R), Small.of(float64, 40, 1, (i) => Q.T.get(i, i))];
      }),
    );
    for (const [k, M] of direct.entries()) expect(distance(M, rebuilt[k])).toBeLessThan(1e-11);
  });

  test("LU(A − R) fails: in orthogonality with T from U, in the residual with T from Y", () => {
    const A = small(smallPivot(400, 40, 1e-10));
    const fromU = factor(luAr.with({ leaves }), A);
    expect(fromU.loss).toBeGreaterThan(1e-9);
    expect(fromU.residual).toBeLessThan(1e-14);
    const fromY = factor(luAr.with({ leaves, kernelFrom: "Y" }), A);
    expect(fromY.residual).toBeGreaterThan(1e-9);
    expect(fromY.loss).toBeLessThan(1e-13);
  });

  test("pivoting or refinement repairs LU(A − R) on the same matrix", () => {
    const A = small(smallPivot(400, 40, 1e-10));
    expectStable(luArPivoted.with({ leaves }), A);
    expectStable(tsqrAr2.with({ leaves }), A);
  });

  test("pivoting does not repair T from U", () => {
    const A = small(smallPivot(400, 40, 1e-10));
    expect(factor(luArPivoted.with({ leaves, kernelFrom: "U" }), A).loss).toBeGreaterThan(1e-9);
  });

  test("CholQR-HR loses uκ², and CholQR2-HR nothing, while Cholesky succeeds", () => {
    const A = small(logscaled(400, 40, 1e6));
    const { loss } = factor(cholQrHr, A);
    expect(loss).toBeGreaterThan(1e-8);
    expect(loss).toBeLessThan(1e-2);
    expectStable(cholQr2Hr, A);
  });

  test("both Cholesky variants break down at κ = 1e12, where HouseGenk goes on", () => {
    const A = small(logscaled(400, 40, 1e12));
    for (const muscle of [cholQrHr, cholQr2Hr]) expect(factor(muscle, A).accepted).toBeLessThan(40);
    expectStable(houseGenk, A);
  });
});
