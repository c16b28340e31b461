import type { DenseMatrix, Matrix } from "@orthoblock/core";
import type { MatrixFile } from "@orthoblock/io";
import { type SolveOptions, solve } from "orthoblock";
import { loadColumns, loadFile, rightHandSides } from "../input.js";

export interface SystemFiles {
  readonly rhs?: string;
  readonly x0?: string;
  readonly seed: number;
}

export interface System {
  readonly input: MatrixFile;
  readonly A: Matrix;
  readonly b: DenseMatrix;
  readonly x0?: DenseMatrix;
}

/** Refuses a bad option before a long read. The empty matrix is sparse, since some options need that. */
export function checkSolveOptions(options: SolveOptions): void {
  solve({ rows: 0, cols: 0, indptr: [0], indices: [], data: [] }, [], options);
}

export async function loadSystem(file: string, { rhs, x0, seed }: SystemFiles): Promise<System> {
  const input = await loadFile(file, seed);
  const A = input.matrix;
  const b = await rightHandSides(input, rhs, seed);
  return { input, A, b, x0: x0 === undefined ? undefined : await loadColumns(x0, seed, A.cols) };
}
