// What each operation and ask means, in the most direct way and in any arithmetic.
import { vectorNorm } from "../arithmetic/scaling.js";
import { householderQr } from "../small/householder.js";
import { Small } from "../small/small.js";
import { type Ask, type LeafBounds, stackBounds } from "./asks.js";
import type { Block } from "./block.js";
import type { ChainedOperation } from "./engine.js";
import { sketchPlainly } from "./plain-sketch.js";
import type { PlainSparse } from "./plain-sparse.js";

/** The entries of a block, in its own arithmetic. @internal */
export type View<Handle> = (X: Block<Handle>) => Small;

/** y_j ← y_j − Σ x_k·C(k, j), over the first `count` columns of X. */
function subtractColumns(Y: Small, j: number, X: Small, C: Small, count: number): void {
  const { arithmetic, rows } = Y;
  for (let k = 0; k < count; k++) {
    arithmetic.axpy(rows, arithmetic.negate(C.get(k, j)), X.data, k * rows, Y.data, j * rows);
  }
}

function solveRight(Y: Small, R: Small): void {
  for (let j = 0; j < Y.cols; j++) {
    subtractColumns(Y, j, Y, R, j);
    const pivot = R.get(j, j);
    for (let i = 0; i < Y.rows; i++) Y.set(i, j, Y.arithmetic.divide(Y.get(i, j), pivot));
  }
}

function scale(Y: Small, factors: Small): void {
  for (let j = 0; j < Y.cols; j++) {
    const factor = factors.get(0, j);
    for (let i = 0; i < Y.rows; i++) Y.set(i, j, Y.arithmetic.multiply(Y.get(i, j), factor));
  }
}

function multiplyLeaves(Y: Small, bounds: LeafBounds, C: Small): void {
  const starts = stackBounds(bounds, Y.cols);
  for (let k = 0; k + 1 < bounds.length; k++) {
    const height = starts[k + 1] - starts[k];
    const leaf = Y.part(bounds[k], 0, bounds[k + 1] - bounds[k], height);
    Y.place(bounds[k], 0, leaf.times(C.part(starts[k], 0, height, Y.cols)));
  }
}

function factorLeaves(X: Small, bounds: LeafBounds): Small {
  const starts = stackBounds(bounds, X.cols);
  const stack = new Small(X.arithmetic, starts[bounds.length - 1], X.cols);
  for (let k = 0; k + 1 < bounds.length; k++) {
    const { Q, R } = householderQr(X.part(bounds[k], 0, bounds[k + 1] - bounds[k], X.cols));
    X.place(bounds[k], 0, Q.resized(Q.rows, X.cols));
    stack.place(starts[k], 0, R);
  }
  return stack;
}

function update<Handle>(
  Y: Small,
  operation: ChainedOperation<Handle, PlainSparse>,
  view: View<Handle>,
): void {
  switch (operation.kind) {
    case "clear":
      Y.data.fill(0);
      break;
    case "copy":
      Y.data.set(view(operation.X).in(Y.arithmetic).data);
      break;
    case "scale":
      scale(Y, operation.M);
      break;
    case "subtractProduct": {
      const Q = view(operation.X).in(Y.arithmetic);
      for (let j = 0; j < Y.cols; j++) subtractColumns(Y, j, Q, operation.M, Q.cols);
      break;
    }
    case "solveRight":
      solveRight(Y, operation.M);
      break;
    case "multiplyRight":
      Y.data.set(Y.times(operation.M).data);
      break;
    case "multiplyLeaves":
      multiplyLeaves(Y, operation.bounds, operation.M);
      break;
    case "setRows":
      Y.place(operation.from, 0, operation.M);
      break;
    case "sparseProduct":
      operation.A.multiply(view(operation.X), Y);
      break;
    case "sparseSubtract":
      operation.A.subtract(view(operation.X), Y);
      break;
    case "sparseAdjoint":
      operation.A.multiplyAdjoint(view(operation.X), Y);
      break;
    case "visit":
      operation.visitor(Y);
      break;
    case "sparseSolve":
      operation.A.solve(view(operation.X), Y);
      break;
  }
}

/** Performs an operation on the view of its target, and returns that view. @internal */
export function performPlainly<Handle>(
  operation: ChainedOperation<Handle, PlainSparse>,
  view: View<Handle>,
): Small {
  const stored = view(operation.Y);
  const Y = "M" in operation ? stored.in(operation.M.arithmetic) : stored;
  update(Y, operation, view);
  return Y === stored ? stored : stored.place(0, 0, Y.copy(stored.arithmetic));
}

/** Answers an ask. `leafFactors` overwrites the view of its block. @internal */
export function answerPlainly<Handle>(ask: Ask<Handle>, view: View<Handle>): Small {
  const X = "arithmetic" in ask ? view(ask.X).in(ask.arithmetic) : view(ask.X);
  const { arithmetic, rows } = X;
  switch (ask.kind) {
    case "inner":
      return X.adjointTimes(view(ask.Y).in(arithmetic));
    case "norms":
      return Small.of(arithmetic, 1, X.cols, (_, j) =>
        vectorNorm(arithmetic, rows, X.data, j * rows),
      );
    case "rows":
      return X.part(ask.from, 0, ask.to - ask.from, X.cols);
    case "leafFactors":
      return factorLeaves(X, ask.bounds);
    case "sketch": {
      const { sketch, from, firstRow = 0 } = ask;
      return sketchPlainly(
        sketch,
        from === 0 ? X : X.part(from, 0, rows - from, X.cols),
        firstRow + from,
      );
    }
  }
}
