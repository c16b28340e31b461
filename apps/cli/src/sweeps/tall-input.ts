import { type DenseMatrix, InputError } from "@orthoblock/core";
import { dense, load } from "../input.js";

/** The matrix that a FILE argument names, as methods are measured on it. */
export async function loadTall(file: string, seed: number): Promise<DenseMatrix<Float64Array>> {
  const X = await load(file, seed);
  if (X.cols > 0 && X.rows >= X.cols) return dense(X);
  const needs = "at least one column, and as many rows as columns";
  throw new InputError(`${file} is ${X.rows}×${X.cols}, but the methods need ${needs}`);
}

/** Small enough for several blocks, because with only one every skeleton does the same. */
export function defaultBlockSize(cols: number): number {
  return cols >= 32 ? 8 : Math.max(Math.min(Math.floor(cols / 3), 4), 1);
}

export const BLOCK_SIZE_HELP: string = "8, or at most 4 below 32 columns";
