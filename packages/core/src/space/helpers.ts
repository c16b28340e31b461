import type { Arithmetic } from "../arithmetic/arithmetic.js";
import type { DenseMatrix } from "../matrix.js";
import { Small } from "../small/small.js";
import type { Block } from "./block.js";
import type { Space } from "./space.js";

/** Allocates a block and copies `matrix` into it. */
export function loadBlock(space: Space, matrix: DenseMatrix<ArrayLike<number>> | Small): Block {
  const X = space.allocate(matrix.cols);
  if (matrix instanceof Small) space.setRows(X, 0, matrix);
  else space.write(X, matrix);
  return X;
}

/** Copies a block out as a small matrix. */
export function readBlock(space: Space, X: Block): Small {
  const M = new Small(X.arithmetic, X.rows, X.cols);
  space.read(X, M);
  return M;
}

/** Y ← factor·Y */
export function scaleBy(space: Space, Y: Block, factor: number): void {
  if (factor === 1) return;
  const scalar = Y.arithmetic.from(factor);
  space.scale(
    Y,
    Small.of(Y.arithmetic, 1, Y.cols, () => scalar),
  );
}

/** Y ← Y + Q·C */
export function addProduct(space: Space, Y: Block, Q: Block, C: Small): void {
  space.subtractProduct(Y, Q, C.negated());
}

/** `make`, called at most once for each arithmetic. @internal */
export function oncePerArithmetic<T>(
  space: Space,
  make: (space: Space) => T,
): (arithmetic: Arithmetic) => T {
  const made = new Map<Arithmetic, T>();
  return (arithmetic) => {
    const value = made.get(arithmetic) ?? make(space.withArithmetic(arithmetic));
    made.set(arithmetic, value);
    return value;
  };
}
