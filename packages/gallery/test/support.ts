import { float64, householderQr, isCsr, leastSingularPair, Small, svd } from "@orthoblock/core";
import { toDense } from "@orthoblock/sparse";
import { twoNorm } from "test-support";
import { expect } from "vitest";

export const dense = (A) => (isCsr(A) ? toDense(A) : A);
export const small = (A) => Small.from(float64, dense(A));
export const rFactor = (A) => householderQr(small(A)).R;
export const singularValues = (A) => svd(rFactor(A)).values as number[];

export function condition(A) {
  const R = rFactor(A);
  return twoNorm(R.toDense()) / leastSingularPair(R, R.cols, 1e-4).value;
}

export const columns = ({ rows, data }, from, count = 1) => ({
  rows,
  cols: count,
  data: data.subarray(from * rows, (from + count) * rows),
});

export function expectWithin(factor, value, wanted) {
  expect(value).toBeGreaterThan(wanted / factor);
  expect(value).toBeLessThan(wanted * factor);
}
