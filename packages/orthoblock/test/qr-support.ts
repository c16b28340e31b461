import { nativeAvailable } from "@orthoblock/native";
import { at, factorizationError, imaginaryAt, orthogonalityError } from "test-support";
import { expect } from "vitest";

export const BACKENDS = ["js", "wasm", ...(nativeAvailable() ? ["native"] : [])] as const;

/**
 * What the default `qr` promises. In float32 it is 256u: a plain sum of 128 equal terms, whose errors
 * do not cancel, costs Householder QR itself up to 80u.
 */
export const BOUND = { float64: 1e-13, float32: 2 ** -16 };

function shapeFaults(R) {
  const faults = [];
  for (let j = 0; j < R.cols; j++) {
    for (let i = j; i < R.rows; i++) {
      const fits = imaginaryAt(R, i, j) === 0 && (i === j ? at(R, i, j) >= 0 : at(R, i, j) === 0);
      if (!fits) faults.push([i, j]);
    }
  }
  return faults;
}

/** Thin factors as accurate as Householder's, column by column too, with R's diagonal not negative. */
export function expectAccurate(X, { Q, R, method }, bound = BOUND.float64) {
  const k = Math.min(X.rows, X.cols);
  expect([Q.rows, Q.cols, R.rows, R.cols]).toEqual([X.rows, k, k, X.cols]);
  expect(shapeFaults(R)).toEqual([]);
  const { normwise, columnwise } = factorizationError(X, Q, R);
  expect(orthogonalityError(Q), `‖I − QᴴQ‖ after ${method}`).toBeLessThan(bound);
  expect(normwise, `‖X − QR‖/‖X‖ after ${method}`).toBeLessThan(bound);
  expect(columnwise, `the worst column's residual after ${method}`).toBeLessThan(bound);
}
