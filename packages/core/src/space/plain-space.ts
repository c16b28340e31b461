import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { encode } from "../arithmetic/convert.js";
import { float64 } from "../arithmetic/float64.js";
import { vectorNorm } from "../arithmetic/scaling.js";
import type { CsrLike, DenseMatrix, FloatArray } from "../matrix.js";
import { allocateArray } from "../memory.js";
import { householderQr } from "../small/householder.js";
import { Small } from "../small/small.js";
import { type Ask, type LeafBounds, stackBounds } from "./asks.js";
import type { Block } from "./block.js";
import type { Engine, Operation } from "./engine.js";
import { PlainSparse } from "./plain-sparse.js";
import { QueuedSpace, type SpaceOptions } from "./queued-space.js";
import type { Space, SparseTriangle } from "./space.js";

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

/** Runs one operation after the other, in the most direct way. */
class PlainEngine implements Engine<Float64Array, PlainSparse> {
  readonly backend: string = "js";

  constructor(
    readonly rows: number,
    readonly arithmetic: Arithmetic,
  ) {}

  allocate(cols: number): Float64Array {
    const words = this.rows * cols * this.arithmetic.words;
    return allocateArray(Float64Array, words, `a ${this.rows}×${cols} matrix`);
  }

  // The garbage collector owns this engine's memory.
  free(): void {}
  close(): void {}

  withRows(rows: number): PlainEngine {
    return new PlainEngine(rows, this.arithmetic);
  }

  load(A: CsrLike | SparseTriangle): PlainSparse {
    return new PlainSparse(this.arithmetic, A);
  }

  write(Y: Block<Float64Array>, source: DenseMatrix<ArrayLike<number>>): void {
    encode(this.arithmetic, source.data, source.field, this.view(Y).data);
  }

  read(X: Block<Float64Array>, into: FloatArray): void {
    this.view(X).writeTo(into);
  }

  run(
    operations: readonly Operation<Float64Array, PlainSparse>[],
    asks: readonly Ask<Float64Array>[],
  ): Small[] {
    for (const operation of operations) this.perform(operation);
    return asks.map((ask) => this.answer(ask));
  }

  private perform(operation: Operation<Float64Array, PlainSparse>): void {
    const Y = this.view(operation.Y);
    switch (operation.kind) {
      case "clear":
        Y.data.fill(0);
        break;
      case "copy":
        Y.data.set(this.view(operation.X).data);
        break;
      case "scale":
        scale(Y, operation.M);
        break;
      case "subtractProduct": {
        const Q = this.view(operation.X);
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
        operation.A.multiply(this.view(operation.X), Y);
        break;
      case "sparseSolve":
        operation.A.solve(this.view(operation.X), Y);
        break;
    }
  }

  private answer(ask: Ask<Float64Array>): Small {
    const { arithmetic, rows } = this;
    const X = this.view(ask.X);
    switch (ask.kind) {
      case "inner":
        return X.adjointTimes(this.view(ask.Y));
      case "norms":
        return Small.of(arithmetic, 1, X.cols, (_, j) =>
          vectorNorm(arithmetic, rows, X.data, j * rows),
        );
      case "rows":
        return X.part(ask.from, 0, ask.to - ask.from, X.cols);
      case "leafFactors":
        return factorLeaves(X, ask.bounds);
    }
  }

  private view({ storage, first, cols }: Block<Float64Array>): Small {
    const words = this.rows * this.arithmetic.words;
    const data = storage.handle.subarray(first * words, (first + cols) * words);
    return new Small(this.arithmetic, this.rows, cols, data);
  }
}

/** The reference space: plain TypeScript on one thread, in any arithmetic. */
export function plainSpace(rows: number, options: SpaceOptions = {}): Space {
  const engine = new PlainEngine(rows, options.arithmetic ?? float64);
  return new QueuedSpace(engine, options.onReduction);
}
