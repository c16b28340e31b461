import {
  cholesky,
  gram,
  loadBlock,
  plainSpace,
  readBlock,
  Small,
  solveUpper,
  solveUpperAdjoint,
} from "@orthoblock/core";
import { lu, solveLu } from "@orthoblock/core/internal";
import { describe, expect, it } from "vitest";
import { closing, Draws } from "./draws.js";
import { arithmetics, expectClose, expectSame, tunedSpace } from "./support.js";

describe.each(arithmetics)("a large small matrix in $id", (arithmetic) => {
  const draws = new Draws(2);
  const X = draws.small(arithmetic, 200, 67);
  const G = X.adjointTimes(X);

  /** M as a space, which is closed by then, gives it back. */
  const answered = (M: Small, threads = 2) =>
    closing(tunedSpace(M.rows, { arithmetic, threads }), (space) =>
      readBlock(space, loadBlock(space, M)),
    );

  /** Holds `work` to its plain result, and to one call of the kernels at least. */
  function expectAsPlain(M: Small, work: (M: Small) => Small, roundoffs = 16) {
    const carrier = answered(M);
    const used: PropertyKey[] = [];
    carrier.kernels = new Proxy(carrier.kernels, {
      get(kernels, name) {
        if (name !== "repay") used.push(name);
        return kernels[name].bind(kernels);
      },
    });
    const result = work(carrier);
    expect(used).not.toEqual([]);
    expect(result.kernels).toBe(carrier.kernels);
    expectClose(result, work(M), roundoffs);
    expectSame(result, work(answered(M, 1)));
    expect(carrier.data).toEqual(M.data);
    return result;
  }

  it("is multiplied on the kernels of either operand", () => {
    expectAsPlain(X, (M) => M.times(G));
    expectAsPlain(G, (M) => X.times(M));
    expectAsPlain(X, (M) => X.adjointTimes(M));
  });

  it("keeps a product finite where zeros meet entries that are not", () => {
    const spoilt = X.copy();
    spoilt.set(3, 66, arithmetic.from(Number.NaN));
    expectAsPlain(spoilt, (M) => M.times(G.resized(66, 67).resized(67, 67)));
  });

  it("is factored and solved with there", () => {
    const B = draws.small(arithmetic, 50, 30);
    const R = draws.triangle(arithmetic, 67);
    expectAsPlain(G, (M) => cholesky(M).R);
    expectAsPlain(R, (M) => solveUpper(M, B));
    expectAsPlain(B, (M) => solveUpperAdjoint(R, M));
    const A = G.part(0, 0, 50, 50).times(Small.of(arithmetic, 50, 50, reversal));
    expectClose(A.times(expectAsPlain(A, (M) => solveLu(lu(M), B))), B, 32);
  });

  const reversal = (i: number, j: number) => (i + j === 49 ? arithmetic.one : arithmetic.zero);

  it.each([0, 32, 66])("has the plain Cholesky factor up to a bad pivot in column %d", (j) => {
    const spoilt = G.copy();
    spoilt.set(j, j, arithmetic.from(-1));
    expectAsPlain(spoilt, (M) => cholesky(M).R);
    expect(cholesky(answered(spoilt)).accepted).toBe(j);
  });

  it("passes its kernels on to what is made from it", () => {
    const M = answered(G.resized(3, 3));
    const I = Small.identity(arithmetic, 3);
    const made = [M.adjoint(), M.negated(), I.minus(M), I.above(M), I.times(M), cholesky(M).R];
    expect(M.kernels).toBeDefined();
    for (const N of made) expect(N.kernels).toBe(M.kernels);
    expect(I.kernels).toBeUndefined();
    expect(M).toEqual(G.resized(3, 3));
  });

  it("changes no bit on the plain space, as an operand there", () => {
    const [plain, carried] = [G, answered(G)].map((M) =>
      closing(plainSpace(X.rows, { arithmetic }), (space) => {
        const Y = loadBlock(space, X);
        space.multiplyRight(Y, M);
        return space.reduce(gram(Y))[0];
      }),
    );
    expectSame(carried, plain);
    expect(carried.kernels).toBeUndefined();
  });
});
