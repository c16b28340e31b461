import { float64, householderQr, loadBlock, readBlock, Small } from "@orthoblock/core";
import {
  cgs,
  cholQr2Hr,
  cholQrHr,
  compactWyOf,
  formQ,
  houseGenk,
  householderWithHints,
  houseQr,
  type ImplicitFactor,
  luAr,
  luArPivoted,
  tsqr,
  tsqrAr2,
  tsqrHr,
  tsqrHrSimple,
  tsqrWith,
  yamamoto,
  yamamotoOf,
} from "@orthoblock/muscles";
import { describe, expect, test } from "vitest";
import {
  backends,
  complex128,
  distance,
  lossOf,
  random,
  withBlock,
} from "./householder-support.js";

const [m, s] = [26, 5];
const A = random(complex128, m, s);
const I = Small.identity(complex128, m);
const compactWy = [houseQr, tsqrHrSimple, tsqrHr, luAr, cholQrHr, cholQr2Hr, tsqrAr2, houseGenk];
const treeCases = (["binary", "butterfly", "flat", "one-level"] as const).flatMap((tree) =>
  [1, 3, 6, 7, 26].map((leaves) => ({
    name: `${tree} tree of ${leaves}`,
    muscle: tsqrWith({ tree, leaves }),
  })),
);
const forms: [string, ImplicitFactor][] = [
  ...[...compactWy, luArPivoted, yamamoto].map((muscle): [string, ImplicitFactor] => [
    muscle.id,
    muscle.factorImplicit,
  ]),
  ...treeCases.map(({ name, muscle }): [string, ImplicitFactor] => [name, muscle.factorImplicit]),
  ["the compact WY form of cgs", compactWyOf(cgs)],
  ["Yamamoto's form of cgs", yamamotoOf(cgs)],
];

test.each(forms)("%s applies one unitary Q with A = Q[R; 0]", (_, factorImplicit) => {
  for (const backend of backends) {
    withBlock(
      A,
      (space, V) => {
        const { Q, R } = factorImplicit(space, V);
        const before = space.reductions;
        const B = loadBlock(space, I);
        Q.apply(space, V, B);
        const full = readBlock(space, B);
        expect(lossOf(full)).toBeLessThan(1e-14);
        expect(distance(full.times(R.resized(m, s)), A)).toBeLessThan(3e-14);

        space.setRows(B, 0, I);
        const top = Q.applyAdjoint(space, V, B);
        expect(distance(readBlock(space, B), full.adjoint())).toBeLessThan(1e-14);
        expect(distance(top, full.adjoint().resized(s, m))).toBeLessThan(1e-14);

        const C = random(complex128, s, 2, 7);
        Q.applyToTop(space, V, C, B.slice(0, 2));
        expect(distance(readBlock(space, B.slice(0, 2)), full.times(C.resized(m, 2)))).toBeLessThan(
          1e-14,
        );

        formQ(space, V, Q);
        expect(distance(readBlock(space, V), full.resized(m, s))).toBeLessThan(1e-14);
        expect(space.reductions - before).toBe(2);
      },
      backend,
    );
  }
});

test.each(treeCases)(
  "the scattered adjoint of the $name gives the same bits in two reductions",
  ({ muscle }) => {
    withBlock(A, (space, V) => {
      const { Q } = muscle.factorImplicit(space, V);
      const [whole, scattered] = [0, 1].map(() => loadBlock(space, random(complex128, m, 9, 2)));
      const top = Q.applyAdjoint(space, V, whole);
      expect(space.reductions).toBe(2);
      expect(distance(Q.applyAdjointScattered(space, V, scattered), top)).toBe(0);
      expect(space.reductions).toBe(4);
      expect(distance(readBlock(space, whole), readBlock(space, scattered))).toBe(0);
    });
  },
);

describe("the compact WY form", () => {
  const reflectors = withBlock(A, (space, Y) => {
    houseQr.factorImplicit(space, Y);
    return readBlock(space, Y);
  });

  test.each(compactWy)("of $id has Householder's vectors, and A = (I − YTY₁ᴴ)SR", (muscle) => {
    withBlock(A, (space, X) => {
      const { Q, R } = muscle.factorImplicit(space, X);
      const Y = readBlock(space, X);
      expect(distance(Y, reflectors)).toBeLessThan(1e-14);
      expect(distance(Q.Y1, Y.resized(s, s))).toBe(0);
      for (let j = 0; j < s; j++) {
        expect(distance(Y.part(0, j, j + 1, 1), I.part(0, j, j + 1, 1))).toBe(0);
        expect(Q.T.part(j + 1, j, s, 1).norm()).toBe(0);
      }
      const thin = I.resized(m, s).minus(Y.times(Q.T).times(Q.Y1.adjoint()));
      expect(distance(thin.times(Q.S).times(R), A)).toBeLessThan(3e-14);
    });
  });

  test("follows from hints without a reduction", () => {
    withBlock(A, (space, X) => {
      const hints = { R: householderQr(A).R, accepted: s, top: A.resized(s, s) };
      const { Q } = householderWithHints(space, X, hints);
      expect(space.reductions).toBe(0);
      expect(distance(readBlock(space, X), reflectors)).toBeLessThan(1e-14);
      for (let j = 0; j < s; j++) {
        expect(Q.T.magnitude(j, j)).toBeCloseTo(2 / reflectors.part(0, j, m, 1).norm() ** 2, 14);
      }
    });
  });
});

test("Yamamoto's basis is Q − [S; 0]", () => {
  withBlock(A, (space, Y) => {
    const { S } = yamamoto.factorImplicit(space, Y).Q;
    expect(distance(readBlock(space, Y).plus(S.resized(m, s)), householderQr(A).Q)).toBeLessThan(
      1e-14,
    );
  });
});

test.each([houseQr, tsqr])(
  "the implicit Q of $id refuses operands of the wrong shape",
  (muscle) => {
    withBlock(random(float64, 9, 3), (space, V) => {
      const { Q } = muscle.factorImplicit(space, V);
      const B = space.allocate(2);
      expect(() => Q.apply(space, V.slice(1), B)).toThrow(/stored in 3 columns, got a block of 2/);
      expect(() => Q.applyToTop(space, V, random(float64, 2, 2), B)).toThrow(/needs a 3×2 matrix/);
      expect(() => Q.applyAdjoint(space, V, V)).toThrow(/share a column/);
    });
  },
);
