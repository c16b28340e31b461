import { cholesky, Small } from "@orthoblock/core";
import { lu } from "@orthoblock/core/internal";
import { describe, expect, it } from "vitest";
import { DenseRoutines } from "../src/dense/routines.js";
import { type View, viewOf } from "../src/dense/view.js";
import { Draws } from "./draws.js";
import { LAYOUTS, type Layout, laidOut, masked, readBack } from "./layouts.js";
import { arithmetics, expectClose, expectSame, subject } from "./support.js";

const HOLDS = { all: () => true, lower: (i, j) => i >= j, upper: (i, j) => i <= j };
const on = (threads: number) => new DenseRoutines(subject.machine, threads);

/** M·V in short sums. The long ones of `times` would lose more than the kernels do. */
function applied(M: Small, V: Small): Small {
  let sum = M.zeros(M.rows, V.cols);
  for (let k = 0; k < M.cols; k += 32)
    sum = sum.plus(M.part(0, k, M.rows, 32).times(V.part(k, 0, 32, V.cols)));
  return sum;
}

/** Runs `work` on a layout of M with 1, 2 and 3 threads, which must give the same bits. */
function overwritten(M: Small, layout: Layout, work: (dense: DenseRoutines, view: View) => void) {
  const [first, ...others] = [1, 2, 3].map((threads) => {
    const view = laidOut(M, layout);
    work(on(threads), view);
    return view;
  });
  for (const { data } of others)
    expect(Buffer.from(data.buffer).equals(Buffer.from(first.data.buffer))).toBe(true);
  return readBack(first, M);
}

describe.each(arithmetics)("dense routines in $id", (arithmetic) => {
  const draws = new Draws(11);
  const anyLayout = () => LAYOUTS[draws.below(LAYOUTS.length)];

  /** Large products are compared on a random vector, which any wrong entry changes. */
  function expectProduct(actual: Small, A: Small, B: Small, roundoffs: number) {
    const V = draws.small(arithmetic, B.cols, 1);
    const scale = (A.norm() * B.norm() * V.norm()) / Math.sqrt(Math.max(A.cols * B.cols, 1));
    expectClose(applied(actual, V), applied(A, applied(B, V)), roundoffs, scale);
  }

  function checkProduct([m, n, k]: number[], [ofC, ofA, ofB]: Layout[], entries, adds: boolean) {
    const [A, B] = [draws.small(arithmetic, m, k), draws.small(arithmetic, k, n)];
    const before = draws.small(arithmetic, m, n);
    const holds = HOLDS[entries];
    const start = masked(before, (i, j) => adds || !holds(i, j), Number.NaN);
    const [a, b] = [laidOut(A, ofA), laidOut(B, ofB)];
    const C = overwritten(start, ofC, (dense, c) =>
      dense.multiply(c, a, b, { factor: -2, adds, entries }),
    );
    expectSame(readBack(a, A), A);
    expectSame(readBack(b, B), B);
    const outside = (i, j) => !holds(i, j);
    expectSame(masked(C, outside), masked(before, outside));
    const product = masked(adds ? C.minus(before) : C, holds).scaled(arithmetic.from(-0.5));
    if (entries === "all") expectProduct(product, A, B, 32);
    else expectClose(product, masked(A.times(B), holds), 32, A.norm() * B.norm());
  }

  it("multiply small matrices in any layouts", () => {
    for (let run = 0; run < 150 * subject.shareOfRuns; run++) {
      const shape = [draws.below(70), draws.below(20), draws.below(40)];
      const entries = Object.keys(HOLDS)[draws.below(3)];
      checkProduct(shape, [anyLayout(), anyLayout(), anyLayout()], entries, run % 2 === 0);
    }
  });

  it.each([
    [127, 97, 257],
    [129, 101, 385],
    [385, 13, 255],
    [17, 1009, 31],
    [1025, 1, 131],
    [1031, 3, 130],
    [2, 1030, 133],
    [6200, 5, 9],
    [193, 191, 1],
    [131, 31, 260],
  ])("multiply %d×%d by a depth of %d, across the edges of blocks", (...shape) => {
    checkProduct(shape, ["columns", "columns", "columns"], "all", false);
    checkProduct(shape, ["columns", "adjoint", "columns"], "all", true);
    checkProduct(shape, ["columns", "conjugate", "adjoint"], "all", true);
    checkProduct(shape, [anyLayout(), anyLayout(), anyLayout()], "all", false);
  });

  it.each(["lower", "upper"])("share the %s triangle of a product among threads", (entries) => {
    checkProduct([197, 131, 40], ["columns", "columns", "adjoint"], entries, true);
    checkProduct([131, 197, 40], ["planes", "rows", "columns"], entries, false);
  });

  it.each([
    [0, 3],
    [1, 1],
    [31, 33],
    [33, 65],
    [65, 1],
    [97, 259],
    [257, 5],
  ])("solve with a triangle of order %d for %d columns", (n, cols) => {
    const B = draws.small(arithmetic, n, cols);
    for (const triangle of ["upper", "lower"] as const) {
      for (const unitDiagonal of [false, true]) {
        const R = draws.triangle(arithmetic, n);
        const given = triangle === "upper" ? R : R.adjoint();
        const isRead = (i, j) => HOLDS[triangle](i, j) && !(unitDiagonal && i === j);
        const t = laidOut(masked(given, isRead, Number.NaN), anyLayout());
        const X = overwritten(B, unitDiagonal ? anyLayout() : "columns", (dense, x) =>
          dense.solve(t, x, { triangle, unitDiagonal }),
        );
        const T = masked(given, isRead);
        expectProduct(B, unitDiagonal ? T.plus(Small.identity(arithmetic, n)) : T, X, 32);
      }
    }
  });

  /** Positive definite, since its diagonal outweighs the rest. */
  function hermitian(n: number): Small {
    const M = draws.small(arithmetic, n, n);
    return M.plus(M.adjoint()).plus(Small.identity(arithmetic, n).scaled(arithmetic.from(3 * n)));
  }

  it.each([
    [0, 0],
    [1, 1],
    [8, 8],
    [17, 17],
    [33, 33],
    [70, 0],
    [70, 31],
    [290, 290],
    [290, 257],
  ])("factor a Hermitian matrix of order %d in its first %d columns", (n, count) => {
    const G = hermitian(n);
    for (const layout of ["columns", "rows", anyLayout()] as const) {
      const F = overwritten(masked(G, HOLDS.lower, Number.NaN), layout, (dense, a) =>
        expect(dense.cholesky(a, count)).toBe(count),
      );
      expect(masked(F, (i, j) => i < j, Number.NaN).data.every(Number.isNaN)).toBe(true);
      const L = masked(F, HOLDS.lower).resized(n, count);
      const below = masked(F, (i, j) => i > j && j >= count);
      const schur = masked(F, (i, j) => i >= j && j >= count).plus(below.adjoint());
      const I = Small.identity(arithmetic, n);
      expectProduct(G, L.beside(schur), L.adjoint().above(I), 32);
    }
  });

  it.each([
    [0, 0],
    [16, -1],
    [32, Number.POSITIVE_INFINITY],
    [69, Number.NaN],
  ])("stop Cholesky at column %d, whose pivot is %d", (j, pivot) => {
    const G = hermitian(70);
    G.set(j, j, arithmetic.from(pivot));
    const F = overwritten(G, "columns", (dense, a) => expect(dense.cholesky(a)).toBe(j));
    const known = masked(F.resized(j + 1, j), HOLDS.lower);
    expectClose(known.adjoint(), cholesky(G).R.resized(j, j + 1), 16);
  });

  function checkLu(A: Small, layout: Layout, count: number, candidates: number, accepted = count) {
    const { rows, cols } = A;
    const pivots = new Int32Array(count).fill(-1);
    const F = overwritten(A, layout, (dense, a) =>
      expect(dense.lu(a, pivots, candidates)).toBe(accepted),
    );
    const order = Array.from({ length: rows }, (_, i) => i);
    for (const [j, i] of pivots.entries()) {
      expect(i >= j && i < candidates).toBe(true);
      [order[j], order[i]] = [order[i], order[j]];
    }
    const isInL = (i, j) => i > j && j < count;
    const L = masked(F, isInL).resized(rows, rows).plus(Small.identity(arithmetic, rows));
    const U = masked(F, (i, j) => !isInL(i, j));
    const permuted = Small.of(arithmetic, rows, cols, (i, j) => A.get(order[i], j));
    expectProduct(permuted, L, U, 32);
    // The largest |re| + |im| is within √2 of the largest magnitude.
    const bound = arithmetic.field === "real" ? 1 : 1.415;
    for (let j = 0; j < count; j++)
      for (let i = j; i < candidates; i++) if (!(L.magnitude(i, j) <= bound)) expect.fail("pivot");
    return pivots;
  }

  it.each([
    [0, 0, 0, 0],
    [1, 1, 1, 1],
    [9, 9, 9, 9],
    [67, 33, 33, 67],
    [33, 67, 33, 33],
    [70, 70, 17, 25],
    [290, 290, 290, 290],
  ])("factor %d×%d by LU in %d steps, pivoting among %d rows", (rows, cols, count, candidates) => {
    const A = draws.small(arithmetic, rows, cols);
    for (const layout of ["columns", anyLayout()] as const) checkLu(A, layout, count, candidates);
  });

  it("choose the pivots of plain LU, and go on past one that is zero", () => {
    const A = masked(draws.small(arithmetic, 40, 40), (_, j) => j !== 19 && j !== 30);
    const plain = lu(A);
    expect(plain.accepted).toBe(19);
    expect(checkLu(A, "columns", 40, 40, 19)).toEqual(plain.pivots);
  });

  it("divide by pivots whose squares and reciprocals are out of range", () => {
    for (const size of [arithmetic.largestFinite / 4, arithmetic.smallestNormal / 8]) {
      const A = Small.of(arithmetic, 2, 1, (i) => arithmetic.from(size / 2 ** i, size / 2 ** i));
      const F = overwritten(A, "columns", (dense, a) => dense.lu(a, new Int32Array(1)));
      expect(F.magnitude(1, 0)).toBe(0.5);
    }
  });
});

describe("the dense routines refuse", () => {
  const square = (n = 4) => viewOf({ rows: n, cols: n, data: new Float64Array(n * n) });
  const product = (C: View, A = square(), B = square()) => on(1).multiply(C, A, B);

  it.each([
    { offset: 1 },
    { down: 2 },
    { across: 5 },
    { imaginary: 1 },
    { data: new Float64Array(15) },
    { down: 2 ** 30, across: 2 ** 30 },
  ])("a view that leaves its array, with %o", (change) => {
    const view = { ...square(), ...change };
    const calls = [
      () => product(view),
      () => product(square(), view),
      () => product(square(), square(), view),
      () => on(1).solve(view, square(), { triangle: "upper" }),
      () => on(1).solve(square(), view, { triangle: "upper" }),
      () => on(1).cholesky(view),
      () => on(1).lu(view, new Int32Array(4)),
    ];
    for (const call of calls) expect(call).toThrow(/does not fit its array/);
  });

  it("matrices that do not match", () => {
    const complex = viewOf({ rows: 4, cols: 4, data: new Float64Array(32), field: "complex" });
    expect(() => product(square(3))).toThrow(/shapes/);
    expect(() => product(complex)).toThrow(/field/);
    expect(() => product({ ...square(), data: new Float32Array(16) })).toThrow(/precision/);
    expect(() => on(1).solve(square(3), square(), { triangle: "lower" })).toThrow(/shapes/);
    expect(() => on(1).cholesky(square(), 5)).toThrow(/columns/);
    expect(() => on(1).lu(square(), new Int32Array(5))).toThrow(/pivots/);
    expect(() => on(1).lu(square(), new Int32Array(3), 2)).toThrow(/pivots/);
  });
});
