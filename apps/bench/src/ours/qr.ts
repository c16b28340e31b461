import type { DenseMatrix, FloatArray } from "@orthoblock/core";
import { lossOfOrthogonality, residual } from "@orthoblock/stability";
import {
  type AllocatedMatrix,
  allocate,
  applySketch,
  type QrOptions,
  type QrResult,
  qr,
} from "orthoblock";
import { secondsOf } from "../measure/clock.js";
import type { Check, Contestant } from "../measure/contestant.js";

/** The largest error of a factorization that is as good as Householder's. */
export const QR_LIMIT: number = 1e-12;

/** BCGSI+ passes its first block through the muscle only once, which leaves uκ² of that block. */
export const BCGS_LIMIT: number = 1e-10;

export interface Variant {
  /** Stacks X this many times, which keeps κ and saves generating gigabytes. */
  readonly copies?: number;
  readonly limit?: number;
}

export function rowsOf(X: DenseMatrix, from: number, to: number): DenseMatrix {
  const rows = to - from;
  if (rows === X.rows) return X;
  const data = new Float64Array(rows * X.cols);
  for (let j = 0; j < X.cols; j++) {
    data.set(X.data.subarray(from + j * X.rows, to + j * X.rows), j * rows);
  }
  return { rows, cols: X.cols, data };
}

/** The larger of the loss of orthogonality and the residual. Of a stack, the last copy's residual counts. */
export function qrError(
  X: DenseMatrix,
  Q: DenseMatrix,
  R: DenseMatrix,
  orthonormal: DenseMatrix = Q,
): number {
  const lastCopy = rowsOf(Q, Q.rows - X.rows, Q.rows);
  return Math.max(lossOfOrthogonality(orthonormal), residual(X, lastCopy, R));
}

export function checkQr(X: DenseMatrix, result: QrResult<FloatArray>, limit: number): Check {
  const { Q, R, sketch, orthonormal, backend } = result;
  const sketched = sketch && orthonormal === "sketch" ? applySketch(sketch, Q) : undefined;
  return { error: qrError(X, Q, R, sketched), limit, detail: backend };
}

/** `qr` in place on a copy of X, which is made outside the time. */
export function ourQr(
  name: string,
  X: DenseMatrix,
  options: QrOptions,
  { copies = 1, limit = QR_LIMIT }: Variant = {},
): Contestant & { fill(): AllocatedMatrix<FloatArray> } {
  const { backend, precision } = options;
  let held: AllocatedMatrix<FloatArray> | undefined;
  let result: QrResult<FloatArray>;
  function fill(): AllocatedMatrix<FloatArray> {
    held ??= allocate(copies * X.rows, X.cols, { backend, precision });
    for (let part = 0; part < copies * X.cols; part++) {
      const start = Math.floor(part / copies) * X.rows;
      held.data.set(X.data.subarray(start, start + X.rows), part * X.rows);
    }
    return held;
  }
  return {
    name,
    fill,
    run(): number {
      const Y = fill();
      return secondsOf(() => {
        result = qr(Y, { ...options, overwrite: true });
      });
    },
    check: () => checkQr(X, result, limit),
    close: () => held?.release(),
  };
}
