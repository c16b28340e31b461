import {
  float64,
  gather,
  loadBlock,
  norms,
  plainSpace,
  readBlock,
  sibling,
  subtractApplied,
} from "@orthoblock/core";
import { doubleDouble } from "@orthoblock/precision";
import { describe, expect, it } from "vitest";
import { minimalSpace } from "./minimal-engine.js";
import { ARITHMETICS, randomSmall } from "./support.js";

const WIDE = { rows: 2, cols: 3, indptr: [0, 2, 3], indices: [0, 2, 1], data: [0.1, 3, -7] };
const SQUARE = { rows: 3, cols: 3, indptr: [0, 0, 1, 3], indices: [0, 0, 1], data: [0.3, 5, -1] };

/** One chain of every kind of product between two heights, and all that it leaves. */
function chain(space) {
  const { arithmetic } = space;
  const short = sibling(space, 2);
  const [X, Y, Z, S, T] = [space, space, space, short, short].map((each, k) =>
    loadBlock(each, randomSmall(arithmetic, each.rows, 2, k)),
  );
  const [W, A] = [short.sparseProduct(WIDE, space), space.sparseProduct(SQUARE)];
  const [L, B] = [
    space.sparseSolve({ shape: "lower", strict: SQUARE }),
    gather(short, short, [1, 0]),
  ];
  A.apply(X, Y);
  space.scale(X, randomSmall(arithmetic, 1, 2));
  A.apply(Y, Z);
  W.apply(Z, S);
  B.apply(S, T);
  subtractApplied(short, W, X, T);
  space.visit(X, (M) => M.set(1, 1, M.get(0, 0)));
  W.applyAdjoint(T, Y);
  L.apply(Y, Y);
  A.applyAdjoint(Y, Z);
  short.multiplyRight(S, randomSmall(arithmetic, 2, 2));
  const [lengths] = space.reduce(norms(Z));
  const blocks = [X, Y, Z, S, T].map((each) => readBlock(each.rows === 2 ? short : space, each));
  return [lengths, ...blocks].map(({ data }) => data);
}

describe("an engine without runChain", () => {
  it.each([...ARITHMETICS, doubleDouble])("gives the plain space's bits in $id", (arithmetic) => {
    expect(chain(minimalSpace(3, { arithmetic }))).toEqual(chain(plainSpace(3, { arithmetic })));
  });

  it("refuses a rectangular product whose scope was released", () => {
    const space = minimalSpace(3);
    const scope = sibling(space, 2).openScope();
    const W = scope.space.sparseProduct(WIDE, space);
    const [X, Y] = [loadBlock(space, randomSmall(float64, 3, 1)), sibling(space, 2).allocate(1)];
    scope.release();
    expect(() => W.apply(X, Y)).toThrow("scope was released");
  });
});
