import type { DenseMatrix, Matrix } from "@orthoblock/core";
import { generate } from "@orthoblock/gallery";

let latest: { key: string; matrix: Matrix } | undefined;

/** Keeps the last one, because runs that follow each other mostly share their matrix. */
export function galleryMatrix(description: string, seed: number): Matrix {
  const key = `${description} ${seed}`;
  if (latest?.key !== key) latest = { key, matrix: generate(description, seed) };
  return latest.matrix;
}

export function denseMatrix(description: string, seed: number): DenseMatrix {
  const matrix = galleryMatrix(description, seed);
  if ("indptr" in matrix) throw new Error(`${description} is not dense`);
  return matrix;
}

/** `from`, `from + step`, … up to `to`. */
export function range(from: number, to: number, step: number = 1): number[] {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, k) => from + k * step);
}

/** Matrices with κ = 10, 100, … 10^`digits`. */
export function logscaledUpTo(digits: number, rows: number, cols: number): string[] {
  return range(1, digits).map((t) => `logscaled:rows=${rows},cols=${cols},kappa=1e${t}`);
}

/** Names a series of gallery matrices by its ends. */
export function spanOf(descriptions: readonly string[]): string {
  const names = [...new Set(descriptions)].map((description) => `gallery:${description}`);
  return names.length > 1
    ? `${names.length} matrices from ${names[0]} to ${names.at(-1)}`
    : names[0];
}
