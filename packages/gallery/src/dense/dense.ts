import { allocateArray, type DenseMatrix, float64, Small } from "@orthoblock/core";
import { checkCounts } from "../checks.js";

export type Dense = DenseMatrix<Float64Array>;
export type Entry = (i: number, j: number) => number;

export function zeros(rows: number, cols: number): Dense {
  checkCounts({ rows, cols });
  return { rows, cols, data: allocateArray(Float64Array, rows * cols, `a ${rows}×${cols} matrix`) };
}

/** The matrix whose entry (i, j), counting from 0, is `entry(i, j)`. */
export function tabulate(rows: number, cols: number, entry: Entry): Dense {
  const X = zeros(rows, cols);
  const { data } = X;
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) data[i + j * rows] = entry(i, j);
  return X;
}

export function entryOf({ rows, data }: Dense, i: number, j: number): number {
  return data[i + j * rows];
}

/** A view of `count` columns from column `first` on. */
export function columns({ rows, data }: Dense, first: number, count: number = 1): Dense {
  return { rows, cols: count, data: data.subarray(first * rows, (first + count) * rows) };
}

/** Views of successive blocks of columns. */
export function blocksOf(X: Dense, width: number): Dense[] {
  return Array.from({ length: X.cols / width }, (_, k) => columns(X, k * width, width));
}

/** A view with the methods of a small matrix. */
export function asSmall({ rows, cols, data }: Dense): Small {
  return new Small(float64, rows, cols, data);
}

export function transposed(X: Dense): Dense {
  return tabulate(X.cols, X.rows, (i, j) => entryOf(X, j, i));
}

/** Divides by the Frobenius norm, in place. */
export function normalize(X: Dense): Dense {
  const norm = asSmall(X).norm();
  for (let k = 0; k < X.data.length; k++) X.data[k] /= norm;
  return X;
}
