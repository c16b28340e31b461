import { float64, hypot, InputError, Small, unitScale } from "@orthoblock/core";
import { float32 } from "@orthoblock/precision";
import { describe, expect, it } from "vitest";
import { complex128, expectNear, small } from "./support.js";

const A = small([
  [1, 2, 3],
  [4, 5, 6],
]);

describe("Small", () => {
  it("is column-major", () => {
    expect([...A.data]).toEqual([1, 4, 2, 5, 3, 6]);
    expect(A.get(1, 0)).toBe(4);
  });

  it("computes without changing its operands", () => {
    expectNear(
      A.times(A.adjoint()),
      small([
        [14, 32],
        [32, 77],
      ]),
    );
    expectNear(A.adjointTimes(small([[1], [-1]])), small([[-3], [-3], [-3]]));
    expectNear(A.plus(A).minus(A.scaled(3)), A.negated());
    expect([...A.data]).toEqual([1, 4, 2, 5, 3, 6]);
  });

  it("cuts, pads and joins", () => {
    expectNear(
      A.part(1, 1, 2, 3),
      small([
        [5, 6, 0],
        [0, 0, 0],
      ]),
    );
    expectNear(
      A.resized(1, 2)
        .above(small([[7, 8]]))
        .beside(small([[9], [0]])),
      small([
        [1, 2, 9],
        [7, 8, 0],
      ]),
    );
    expectNear(
      Small.identity(float64, 2, 3).place(1, 1, small([[7, 8]])),
      small([
        [1, 0, 0],
        [0, 7, 8],
      ]),
    );
  });

  it("conjugates the left factor of an adjoint product, and only that", () => {
    const z = Small.from(complex128, { rows: 1, cols: 1, data: [1, 2], field: "complex" });
    const w = Small.from(complex128, { rows: 1, cols: 1, data: [3, 4], field: "complex" });
    expect([...z.times(w).data, ...z.adjointTimes(w).data, ...z.adjoint().data]).toEqual([
      -5, 10, 11, -2, 1, -2,
    ]);
  });

  it("rounds to its arithmetic", () => {
    const third = small([[1 / 3]]).in(float32);
    expect(third.get(0, 0)).toBe(Math.fround(1 / 3));
    expect(third.plus(small([[2 ** -30]], float32)).get(0, 0)).toBe(Math.fround(1 / 3));
    expect(third.in(float32)).toBe(third);
  });

  it("never shares storage between matrices, nor with a plain copy", () => {
    const many = Array.from({ length: 500 }, (_, k) => Small.of(float64, 7, 9, () => k));
    expect(many.filter((M, k) => M.data.some((x) => x !== k))).toEqual([]);
    expect(many[0].toDense().data.buffer.byteLength).toBe(8 * 63);
  });

  it("refuses operands of another shape or arithmetic", () => {
    expect(() => A.times(A)).toThrow(
      "times: a 2×3 float64 matrix and a 2×3 float64 matrix do not match",
    );
    for (const call of [
      () => A.plus(A.in(float32)),
      () => A.minus(A.adjoint()),
      () => A.adjointTimes(A.adjoint()),
      () => A.copy().place(1, 0, A),
    ]) {
      expect(call).toThrow(InputError);
    }
  });

  it("lets NaN through a product and a norm", () => {
    const spoilt = small([[1], [Number.NaN], [0]]);
    expect([A.isFinite(), A.times(spoilt).isFinite(), spoilt.norm()]).toEqual([
      true,
      false,
      Number.NaN,
    ]);
  });
});

describe("scaling", () => {
  it.each([
    [float64, 2 ** 1020],
    [float64, 2 ** -540],
    [float64, 2 ** -1074],
    [float32, 2 ** 124],
    [float32, 2 ** -149],
  ])("keeps norms exact at either end of the range: %#", (arithmetic, c) => {
    expect(small([[3 * c], [-4 * c]], arithmetic).norm()).toBe(5 * c);
    expect(hypot(arithmetic, 3 * c, 4 * c)).toBe(5 * c);
  });

  it("uses powers of two that are normal numbers", () => {
    const scales = [1000, 0.3, 0, Infinity, 5e-324, 1e308].map((size) => unitScale(float64, size));
    expect(scales).toEqual([2 ** -10, 4, 1, 1, 2 ** 1022, 2 ** -1022]);
  });

  it("sums a million equal terms with an error that does not grow with their number", () => {
    const tenths = Small.of(float64, 1e6, 1, () => 0.1);
    expect(Math.abs(tenths.norm() / 100 - 1)).toBeLessThan(128 * float64.unitRoundoff);
  });
});
