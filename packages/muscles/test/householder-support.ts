import {
  type Arithmetic,
  type Block,
  float64,
  loadBlock,
  type Muscle,
  plainSpace,
  readBlock,
  Small,
  type Space,
} from "@orthoblock/core";
import { gaussian } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { bfloat16, complex, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { expect, vi } from "vitest";

export const complex128 = complex(float64);
export const arithmetics = [
  float64,
  float32,
  float16,
  bfloat16,
  doubleDouble,
  complex128,
  complex(float32),
  complex(doubleDouble),
];
export const backends = [plainSpace, wasmSpace];

export function random(arithmetic: Arithmetic, rows: number, cols: number, seed = 1) {
  const { data } = gaussian(2 * rows, cols, seed);
  return Small.of(arithmetic, rows, cols, (i, j) => {
    const k = 2 * (i + j * rows);
    return arithmetic.from(data[k], data[k + 1]);
  });
}

export const withZeroColumn = (A: Small, j: number) =>
  A.copy().place(0, j, new Small(A.arithmetic, A.rows, 1));
export const distance = (A: Small, B: Small) => A.minus(B).norm();
export const lossOf = (Q: Small) =>
  distance(Q.adjointTimes(Q), Small.identity(Q.arithmetic, Q.cols));

export function withBlock<T>(A: Small, work: (space: Space, X: Block) => T, backend = wasmSpace) {
  const space = backend(A.rows).withArithmetic(A.arithmetic);
  try {
    return work(space, loadBlock(space, A));
  } finally {
    space.close();
  }
}

/** The measures are in the Frobenius norm, over the accepted columns. */
export function factor(muscle: Muscle, A: Small, backend = wasmSpace) {
  return withBlock(
    A,
    (space, X) => {
      const [allocate, release] = [vi.spyOn(space, "allocate"), vi.spyOn(space, "release")];
      const { R, accepted } = muscle.factor(space, X);
      const Q = readBlock(space, X.slice(0, accepted));
      const leading = A.resized(A.rows, accepted);
      return {
        Q,
        R,
        accepted,
        reductions: space.reductions,
        leaks: allocate.mock.calls.length - release.mock.calls.length,
        loss: lossOf(Q),
        residual: distance(leading, Q.times(R.resized(accepted, accepted))) / (leading.norm() || 1),
      };
    },
    backend,
  );
}

/** A is QR to working accuracy, with R triangular and its diagonal real and not negative. */
export function expectQr(muscle: Muscle, A: Small, backend = wasmSpace) {
  const result = factor(muscle, A, backend);
  const { arithmetic, cols } = A;
  const label = `${muscle.id} on ${A.rows}×${cols} in ${arithmetic.id}, ${backend.name}`;
  expect(result.accepted, label).toBe(cols);
  expect(result.leaks, label).toBe(0);
  expect(result.loss, label).toBeLessThanOrEqual(10 * cols * arithmetic.unitRoundoff);
  expect(result.residual, label).toBeLessThanOrEqual(20 * arithmetic.unitRoundoff);
  for (let j = 0; j < cols; j++) {
    expect(arithmetic.real(result.R.get(j, j)), label).toBeGreaterThanOrEqual(0);
    expect(Math.abs(arithmetic.imaginary(result.R.get(j, j))), label).toBe(0);
    expect(result.R.part(j + 1, j, cols, 1).norm(), label).toBe(0);
  }
  return result;
}

/** The muscle stops at column `j`, which must lie in the span of the earlier ones. */
export function expectBreakdown(muscle: Muscle, A: Small, j: number) {
  for (const backend of backends) {
    const { Q, R, accepted, loss, residual, leaks } = factor(muscle, A, backend);
    expect({ accepted, leaks, pivot: R.magnitude(j, j) }, muscle.id).toEqual({
      accepted: j,
      leaks: 0,
      pivot: 0,
    });
    expect(Math.max(loss, residual), muscle.id).toBeLessThan(1e-14);
    expect(distance(Q.times(R.part(0, j, j, 1)), A.part(0, j, A.rows, 1)), muscle.id).toBeLessThan(
      1e-13,
    );
  }
}

/** Stops at the first column whose remainder is below 1e-6, and leaves NaN from there on. */
export function stopping(muscle: Muscle): Muscle {
  return {
    id: "stopping",
    factor(space, X) {
      const { R } = muscle.factor(space, X);
      let accepted = 0;
      while (accepted < X.cols && R.magnitude(accepted, accepted) > 1e-6) accepted++;
      const spoilt = (rows: number, cols: number) =>
        Small.of(X.arithmetic, rows, cols, () => X.arithmetic.from(Number.NaN));
      if (accepted === X.cols) return { R, accepted };
      space.setRows(X.slice(accepted), 0, spoilt(X.rows, X.cols - accepted));
      R.set(accepted, accepted, X.arithmetic.zero);
      return { R: R.place(0, accepted + 1, spoilt(X.cols, X.cols - accepted - 1)), accepted };
    },
  };
}
