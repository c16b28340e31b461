import { describe, expect, it } from "vitest";
import {
  complexOf,
  distance,
  factorizationError,
  fromRows,
  mapped,
  matrixOf,
  orthogonalityError,
  twoNorm,
} from "../index.js";

const identity = fromRows([
  [1, 0],
  [0, 1],
]);

describe("the tests' own measures", () => {
  it.each([1, 1e300, 1e-310])("find the 2-norm at scale %s", (scale) => {
    const A = mapped(
      fromRows([
        [3, 0],
        [4, 5],
      ]),
      (x) => x * scale,
    );
    expect(twoNorm(A) / scale).toBeCloseTo(Math.sqrt(45), 4);
  });

  it("see errors that float64 sums round away", () => {
    expect(orthogonalityError(fromRows([[1], [2 ** -40]]))).toBe(2 ** -80);
    const x = 1 + 2 ** -30;
    const { normwise } = factorizationError(fromRows([[x * x]]), fromRows([[x]]), fromRows([[x]]));
    expect(normwise / 2 ** -60).toBeCloseTo(1, 6);
  });

  it("conjugate", () => {
    const zero = matrixOf(2, 2, () => 0);
    expect(orthogonalityError(complexOf(zero, identity))).toBe(0);
    expect(orthogonalityError(complexOf(identity, identity))).toBeCloseTo(1, 10);
    const [i, minusOne] = [complexOf(zero, identity), mapped(identity, (x) => -x)];
    expect(factorizationError(minusOne, i, i).normwise).toBe(0);
    expect(factorizationError(identity, i, i).normwise).toBeCloseTo(2, 10);
  });

  it("tell a wrong small column from a wrong matrix", () => {
    const [X, R] = [1e-10, 1.5e-10].map((last) =>
      fromRows([
        [1e10, 0],
        [0, last],
      ]),
    );
    const { normwise, columnwise } = factorizationError(X, identity, R);
    expect(normwise / 5e-21).toBeCloseTo(1, 6);
    expect(columnwise).toBeCloseTo(0.5, 10);
  });

  it.each([Number.NaN, Infinity])("pass no bound on %s", (bad) => {
    const spoilt = fromRows([
      [1, 0],
      [0, bad],
    ]);
    expect(orthogonalityError(spoilt)).toBeNaN();
    expect(factorizationError(identity, identity, spoilt)).toEqual({
      normwise: NaN,
      columnwise: NaN,
    });
    expect(distance(spoilt.data, identity.data) < 1).toBe(false);
  });
});
