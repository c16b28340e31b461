import { type Block, type CsrLike, isCsr, type Space } from "@orthoblock/core";
import { toDense } from "@orthoblock/sparse";
import type { DenseLike } from "./matrix.js";

/** Copies a dense or sparse matrix into a space. One that is too large is refused before any work. */
export function loadMatrix(space: Space, matrix: DenseLike | CsrLike): Block {
  const X = space.allocate(matrix.cols);
  space.write(X, isCsr(matrix) ? toDense(matrix) : matrix);
  return X;
}
