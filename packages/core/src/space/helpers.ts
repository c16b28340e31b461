import { type DenseMatrix, partsOf } from "../matrix.js";
import { Small } from "../small/small.js";
import type { Block } from "./block.js";
import type { Space } from "./space.js";

/** Allocates a block and copies `matrix` into it. */
export function loadBlock(space: Space, matrix: DenseMatrix<ArrayLike<number>>): Block {
  const X = space.allocate(matrix.cols);
  space.write(X, matrix);
  return X;
}

/** Copies a block out as a small matrix. */
export function readBlock(space: Space, X: Block): Small {
  const { arithmetic, rows } = space;
  const data = new Float64Array(rows * X.cols * partsOf(arithmetic.field));
  space.read(X, data);
  return Small.from(arithmetic, { rows, cols: X.cols, data, field: arithmetic.field });
}

/** Y ← factor·Y */
export function scaleBy(space: Space, Y: Block, factor: number): void {
  if (factor === 1) return;
  const scalar = space.arithmetic.from(factor);
  space.scale(
    Y,
    Small.of(space.arithmetic, 1, Y.cols, () => scalar),
  );
}

/** Y ← Y + Q·C */
export function addProduct(space: Space, Y: Block, Q: Block, C: Small): void {
  space.subtractProduct(Y, Q, C.scaled(C.arithmetic.from(-1)));
}
