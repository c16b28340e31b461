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

export const spaces = { js: plainSpace, wasm: wasmSpace };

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

/** A method fails if it breaks down, or loses more than `least`. */
export function expectFailure(loss: number, least: number, label = "") {
  expect(loss, label).toBeGreaterThan(least);
}
