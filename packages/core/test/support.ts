import { float64, Random, Small } from "@orthoblock/core";
import { complex, float32 } from "@orthoblock/precision";
import { distance, fromRows } from "test-support";
import { expect } from "vitest";

export const complex128 = complex(float64);
export const ARITHMETICS = [float64, float32, complex128];

export const small = (rows, arithmetic = float64) => Small.from(arithmetic, fromRows(rows));

export function randomSmall(arithmetic, rows, cols, seed = 0) {
  const [re, im] = [new Random(seed), new Random(seed, 1)];
  return Small.of(arithmetic, rows, cols, (i, j) =>
    arithmetic.from(re.normal(i + j * rows), im.normal(i + j * rows)),
  );
}

export function expectNear(A, B, tolerance = 0) {
  expect([A.rows, A.cols]).toEqual([B.rows, B.cols]);
  expect(distance(A.data, B.data)).toBeLessThanOrEqual(tolerance);
}
