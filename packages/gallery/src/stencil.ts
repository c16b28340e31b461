import { allocateArray, type CsrMatrix, MemoryError, requireMemory } from "@orthoblock/core";

/**
 * Convection-diffusion by central differences on a grid of `size` points along each axis: the
 * Kronecker sum of tridiag(−1 − convection, 2, −1 + convection). Without convection it is the Laplacian.
 */
export function convectionDiffusion(
  size: number,
  dimensions: number = 3,
  convection: number = 0.2,
): CsrMatrix {
  const rows = size ** dimensions;
  const entries = rows + 2 * dimensions * (size - 1) * size ** (dimensions - 1);
  const what = `a sparse matrix of ${rows} rows`;
  requireMemory(12 * entries + 4 * rows, what);
  if (entries >= 2 ** 31)
    throw new MemoryError(`${what} has more entries than 32-bit indices reach`);
  const indptr = allocateArray(Int32Array, rows + 1, what);
  const indices = allocateArray(Int32Array, entries, what);
  const data = allocateArray(Float64Array, entries, what);

  let count = 0;
  const append = (j: number, value: number): void => {
    indices[count] = j;
    data[count++] = value;
  };
  const strides = Array.from({ length: dimensions }, (_, axis) => size ** axis);
  const descending = strides.toReversed();
  for (let i = 0; i < rows; i++) {
    for (const stride of descending)
      if (Math.floor(i / stride) % size > 0) append(i - stride, -1 - convection);
    append(i, 2 * dimensions);
    for (const stride of strides)
      if (Math.floor(i / stride) % size < size - 1) append(i + stride, -1 + convection);
    indptr[i + 1] = count;
  }
  return { rows, cols: rows, indptr, indices, data };
}
