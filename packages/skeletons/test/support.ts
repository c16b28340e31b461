import {
  type Arithmetic,
  compose,
  type DenseMatrix,
  float64,
  loadBlock,
  lookUp,
  type Muscle,
  plainSpace,
  readBlock,
  type Skeleton,
} from "@orthoblock/core";
import { wasmSpace } from "@orthoblock/kernels";
import { muscles } from "@orthoblock/muscles";
import { nativeSpace } from "@orthoblock/native";
import { skeletons } from "@orthoblock/skeletons";
import { lossOfOrthogonality, residual } from "@orthoblock/stability";
import { expect } from "vitest";

export const u = 2 ** -53;

export const muscleOf = (name: string | Muscle) =>
  typeof name === "string" ? lookUp("muscle", name, muscles) : name;

export const pair = (skeleton: string | Skeleton, muscle: string | Muscle, blockSize: number) =>
  compose(
    typeof skeleton === "string" ? lookUp("skeleton", skeleton, skeletons) : skeleton,
    muscleOf(muscle),
    { blockSize },
  );

export const spaces = { js: plainSpace, wasm: wasmSpace, native: nativeSpace };

/** Runs a method bare: no guard and no scaling. After a breakdown both measures are infinite. */
export function run(
  method: string | Muscle,
  X: DenseMatrix,
  backend: keyof typeof spaces = "wasm",
  arithmetic: Arithmetic = float64,
) {
  const space = spaces[backend](X.rows, { arithmetic });
  try {
    const block = loadBlock(space, X);
    const { R: triangle, accepted, T } = muscleOf(method).factor(space, block);
    const whole = readBlock(space, block);
    const brokeDown = accepted < X.cols || !triangle.isFinite() || !whole.isFinite();
    const [Q, R] = [whole.toDense(), triangle.toDense()];
    return {
      Q,
      R,
      T,
      brokeDown,
      reductions: space.reductions,
      get loss() {
        return brokeDown ? Infinity : lossOfOrthogonality(Q);
      },
      get residual() {
        return brokeDown ? Infinity : residual(X, Q, R);
      },
    };
  } finally {
    space.close();
  }
}

export function expectWithin(value: number, least: number, most: number, label = "") {
  expect(value, label).toBeGreaterThanOrEqual(least);
  expect(value, label).toBeLessThanOrEqual(most);
}

/** The method runs to its end, and loses more orthogonality than `least`. */
export function expectFailure(loss: number, least: number, label = "") {
  expect(loss, `${label} broke down`).toBeLessThan(Infinity);
  expect(loss, label).toBeGreaterThan(least);
}

/** The method stops, as Cholesky's does where uκ² is far above 1. `run` then gives an infinite loss. */
export function expectBreakdown(loss: number, label = "") {
  expect(loss, `${label} ran to its end`).toBe(Infinity);
}
