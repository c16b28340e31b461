// The R of a wide matrix, whose Q is square.
import {
  type Block,
  householderQr,
  inner,
  loadBlock,
  type Orthonormal,
  rowsOf,
  Small,
  type Space,
  solveUpper,
} from "@orthoblock/core";

/** Columns whose coordinates are found at once, so that R is the only large array. */
const PANEL: number = 1024;

/**
 * The triangle, and beside it the coordinates of the other columns. It costs one reduction.
 *
 * @param X - Q, followed by the other columns.
 */
export function trapezoidOf(
  space: Space,
  X: Block,
  triangle: Small,
  orthonormal: Orthonormal,
): Small {
  const [R] = space.reduce(rowsOf(X, 0, X.rows));
  const { arithmetic, rows, cols } = R;
  const columns = (from: number, to: number): Small => {
    const height = rows * arithmetic.words;
    return new Small(arithmetic, rows, to - from, R.data.subarray(from * height, to * height));
  };
  const skewed = orthonormal === "columns" ? undefined : householderQr(columns(0, rows));
  space.withLocal(rows, (local) => {
    const basis = loadBlock(local, skewed?.Q ?? columns(0, rows));
    const room = local.allocate(Math.min(PANEL, cols - rows));
    for (let j = rows; j < cols; j += PANEL) {
      const panel = room.slice(0, Math.min(PANEL, cols - j));
      local.setRows(panel, 0, columns(j, j + panel.cols));
      const [C] = local.reduce(inner(basis, panel));
      R.place(0, j, skewed ? solveUpper(skewed.R, C) : C);
    }
  });
  return R.place(0, 0, triangle);
}
