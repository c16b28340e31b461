import type { DenseMatrix, Matrix } from "@orthoblock/core";
import type { MatrixFile } from "@orthoblock/io";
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

export async function loadSystem(file: string, { rhs, x0, seed }: SystemFiles): Promise<System> {
  const input = await loadFile(file, seed);
  const A = input.matrix;
  const b = await rightHandSides(input, rhs, seed);
  return { input, A, b, x0: x0 === undefined ? undefined : await loadColumns(x0, seed, A.cols) };
}
