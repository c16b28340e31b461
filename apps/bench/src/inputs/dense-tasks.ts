import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type DenseMatrix, type Field, type FloatArray, partsOf, Random } from "@orthoblock/core";
import { cached } from "./cache.js";

/** A is rows×depth, and B is depth×cols. Only a product has an A that is not square. */
export interface DenseTask {
  readonly operation: "product" | "cholesky" | "lu" | "solve";
  readonly precision: "float64" | "float32";
  readonly field: Field;
  readonly rows: number;
  readonly cols: number;
  readonly depth: number;
}

/** The error of a right answer, as a multiple of the sizes of its factors. */
export function denseLimit({ precision }: DenseTask): number {
  return precision === "float64" ? 1e-14 : 5e-6;
}

/** Calls in one run, so that a short one is not lost in the clock's noise. */
export function denseBatch({ rows, cols, depth }: DenseTask): number {
  return Math.min(Math.ceil(2e8 / (rows * Math.max(cols, 8) * depth)), 2000);
}

function draw(field: Field, rows: number, cols: number, seed: number): Float64Array {
  const random = new Random(seed);
  const entry = (_: unknown, k: number): number => random.uniform(k) - 0.5;
  return Float64Array.from({ length: rows * cols * partsOf(field) }, entry);
}

/** Makes a square matrix Hermitian, with a diagonal that outweighs the rest. */
function makeDefinite(data: Float64Array, n: number, parts: number): void {
  for (let j = 0; j < n; j++) {
    for (let i = 0; i <= j; i++) {
      const [upper, lower] = [parts * (i + j * n), parts * (j + i * n)];
      data[upper] = i === j ? n : data[lower];
      if (parts === 2) data[upper + 1] = i === j ? 0 : -data[lower + 1];
    }
  }
}

/** The folder of the files A and B, which are in float64 for either precision. */
export function denseFolder({ operation, field, rows, cols, depth }: DenseTask): string {
  const isDefinite = operation === "cholesky" || operation === "solve";
  return cached([isDefinite ? "definite" : "uniform", field, rows, cols, depth], (draft) => {
    const A = draw(field, rows, depth, 1);
    if (isDefinite) makeDefinite(A, rows, partsOf(field));
    writeFileSync(join(draft, "A"), A);
    writeFileSync(join(draft, "B"), draw(field, depth, cols, 2));
  });
}

export function loadDense(task: DenseTask, name: "A" | "B"): DenseMatrix<FloatArray> {
  const [rows, cols] = name === "A" ? [task.rows, task.depth] : [task.depth, task.cols];
  const words = new Float64Array(
    Uint8Array.from(readFileSync(join(denseFolder(task), name))).buffer,
  );
  const data = task.precision === "float64" ? words : Float32Array.from(words);
  return { rows, cols, field: task.field, data };
}
