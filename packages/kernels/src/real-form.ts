// Complex work as real work. With each complex column stored as two real ones, Y·C is the real product
// with the real form of C, and XᴴY folds from the real inner products, at no cost in flops.
import { type Arithmetic, Small } from "@orthoblock/core";

/** The entries of M, with each complex x + iy replaced by the block [x, y; −y, x]. */
export function realForm({ arithmetic, rows, cols, data }: Small): Float64Array {
  if (arithmetic.field === "real") return data;
  const form = new Float64Array(2 * data.length);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const [from, to] = [2 * (i + j * rows), 2 * i + 4 * j * rows];
      form[to] = form[to + 2 * rows + 1] = data[from];
      form[to + 2 * rows] = data[from + 1];
      form[to + 1] = -data[from + 1];
    }
  }
  return form;
}

/** The entries of M, with each complex column cut into its two planes. */
export function inPlanes({ arithmetic, rows, cols, data }: Small): Float64Array {
  if (arithmetic.field === "real") return data;
  const planes = new Float64Array(data.length);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      planes[2 * j * rows + i] = data[2 * (i + j * rows)];
      planes[(2 * j + 1) * rows + i] = data[2 * (i + j * rows) + 1];
    }
  }
  return planes;
}

/** The matrix whose planes are the columns of a real one. */
export function fromPlanes(
  arithmetic: Arithmetic,
  rows: number,
  cols: number,
  entry: (i: number, j: number) => number,
): Small {
  return Small.of(arithmetic, rows, cols, (i, j) =>
    arithmetic.field === "real"
      ? arithmetic.from(entry(i, j))
      : arithmetic.from(entry(i, 2 * j), entry(i, 2 * j + 1)),
  );
}

/** The complex XᴴY, from the inner products P of their planes, summed in P's arithmetic. */
export function folded(P: Small, arithmetic: Arithmetic): Small {
  const { add, subtract, store } = P.arithmetic;
  const [rows, cols] = [P.rows / 2, P.cols / 2];
  const M = new Small(arithmetic, rows, cols);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const at = 2 * (i + j * rows);
      store(M.data, at, add(P.get(2 * i, 2 * j), P.get(2 * i + 1, 2 * j + 1)));
      store(M.data, at + 1, subtract(P.get(2 * i, 2 * j + 1), P.get(2 * i + 1, 2 * j)));
    }
  }
  return M;
}
