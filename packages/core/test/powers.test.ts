import { describe, expect, it, vi } from "vitest";
import { loadBlock, matrixPowers, plainSpace, readBlock } from "../src/index.js";

const A = { rows: 2, cols: 2, indptr: [0, 2, 3], indices: [0, 1, 1], data: [2, 4, 6] };
const term = (re: number, gamma: number, delta: number, im = 0) => ({
  beta: { re, im },
  gamma,
  delta,
});

function setUp() {
  const space = plainSpace(2);
  const V = loadBlock(space, { rows: 2, cols: 5, data: [1, -1, 1, 2, ...Array(6).fill(NaN)] });
  return { space, V, product: space.sparseProduct(A) };
}

describe("matrixPowers", () => {
  it.each(["its own kernel", "products alone"])("follows the recurrence with %s", (how) => {
    const { space, V, product } = setUp();
    const operator = how === "products alone" ? { apply: product.apply } : product;
    matrixPowers(space, operator, V, [term(1, 2, 2), term(0, 1, 0), term(-1, 4, 0)], 0.5);
    expect([...readBlock(space, V).data]).toEqual([1, -1, 1, 2, 1, 3, 7, 9, 8, 9]);
  });

  it("leaves the work to an operator that has a kernel", () => {
    const { space, V } = setUp();
    const operator = { apply: vi.fn(), powers: vi.fn() };
    matrixPowers(space, operator, V, [term(1, 2, 0)], 4);
    expect(operator.powers).toHaveBeenCalledExactlyOnceWith(V, [term(1, 2, 0)], 4);
    expect(operator.apply).not.toHaveBeenCalled();
  });

  it.each([
    ["needs 6 columns, got 5", Array(4).fill(term(0, 1, 1))],
    ["term 1 divides by γ = 0", [term(0, 1, 0), term(0, 0, 0)]],
    ["term 0 has a complex shift", [term(0, 1, 0, 1)]],
  ])("refuses: %s", (message, recurrence) => {
    const { space, V, product } = setUp();
    expect(() => matrixPowers(space, product, V, recurrence)).toThrow(message);
  });
});
