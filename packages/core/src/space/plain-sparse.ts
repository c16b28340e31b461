import type { Arithmetic, Scalar } from "../arithmetic/arithmetic.js";
import { type CsrLike, isCsr } from "../matrix.js";
import { Small } from "../small/small.js";
import type { SparseTriangle } from "./space.js";

/** A sparse matrix or triangle in any arithmetic. @internal */
export class PlainSparse {
  private readonly indptr: Int32Array;
  private readonly indices: Int32Array;
  private readonly values: Small;
  private readonly inverseDiagonal?: Small;
  private readonly upper: boolean;

  constructor(arithmetic: Arithmetic, A: CsrLike | SparseTriangle) {
    const { rows, indptr, indices, data, field } = isCsr(A) ? A : A.strict;
    const column = (data: ArrayLike<number>, rows: number): Small =>
      Small.from(arithmetic, { rows, cols: 1, data, field });
    this.indptr = new Int32Array(indptr);
    this.indices = new Int32Array(indices);
    this.values = column(data, indptr[rows]);
    this.upper = !isCsr(A) && A.shape === "upper";
    if (!isCsr(A) && A.inverseDiagonal) this.inverseDiagonal = column(A.inverseDiagonal, rows);
  }

  /** Y ← A·X */
  multiply(X: Small, Y: Small): void {
    for (let j = 0; j < X.cols; j++) {
      for (let i = 0; i < Y.rows; i++) Y.set(i, j, this.rowTimes(i, X, j));
    }
  }

  /** Y ← Y − A·X */
  subtract(X: Small, Y: Small): void {
    const { subtract } = Y.arithmetic;
    for (let j = 0; j < X.cols; j++) {
      for (let i = 0; i < Y.rows; i++) Y.set(i, j, subtract(Y.get(i, j), this.rowTimes(i, X, j)));
    }
  }

  /** Y ← Aᴴ·X */
  multiplyAdjoint(X: Small, Y: Small): void {
    const { add, multiply, conjugate } = Y.arithmetic;
    Y.data.fill(0);
    for (let j = 0; j < X.cols; j++) {
      for (let i = 0; i < X.rows; i++) {
        for (let k = this.indptr[i]; k < this.indptr[i + 1]; k++) {
          const term = multiply(conjugate(this.values.get(k, 0)), X.get(i, j));
          Y.set(this.indices[k], j, add(Y.get(this.indices[k], j), term));
        }
      }
    }
  }

  /** Y ← T⁻¹·X */
  solve(X: Small, Y: Small): void {
    const { subtract, multiply } = X.arithmetic;
    for (let j = 0; j < X.cols; j++) {
      for (let step = 0; step < X.rows; step++) {
        const i = this.upper ? X.rows - 1 - step : step;
        const rest = subtract(X.get(i, j), this.rowTimes(i, Y, j));
        Y.set(i, j, this.inverseDiagonal ? multiply(rest, this.inverseDiagonal.get(i, 0)) : rest);
      }
    }
  }

  private rowTimes(i: number, X: Small, j: number): Scalar {
    const { add, multiply, zero } = X.arithmetic;
    let sum = zero;
    for (let k = this.indptr[i]; k < this.indptr[i + 1]; k++) {
      sum = add(sum, multiply(this.values.get(k, 0), X.get(this.indices[k], j)));
    }
    return sum;
  }
}
