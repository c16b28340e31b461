import {
  allocateArray,
  type CsrMatrix,
  type Field,
  MemoryError,
  partsOf,
  requireMemory,
} from "@orthoblock/core";

/** Adds the next entry of a row; columns must rise. */
type Append = (col: number, real: number, imaginary?: number) => void;

/** The square matrix with exactly `entries` stored entries whose rows `fillRow` appends. */
export function byRows(
  rows: number,
  entries: number,
  fillRow: (row: number, append: Append) => void,
  field: Field = "real",
): CsrMatrix {
  const parts = partsOf(field);
  const what = `a sparse matrix of ${rows} rows`;
  requireMemory((8 * parts + 4) * entries + 4 * rows, what);
  if (entries >= 2 ** 31) {
    throw new MemoryError(`${what} has more entries than 32-bit indices reach`);
  }
  const indptr = allocateArray(Int32Array, rows + 1, what);
  const indices = allocateArray(Int32Array, entries, what);
  const data = allocateArray(Float64Array, parts * entries, what);
  let count = 0;
  const append: Append = (col, real, imaginary = 0) => {
    data[parts * count] = real;
    if (parts === 2) data[2 * count + 1] = imaginary;
    indices[count++] = col;
  };
  for (let i = 0; i < rows; i++) {
    fillRow(i, append);
    indptr[i + 1] = count;
  }
  const matrix = { rows, cols: rows, indptr, indices, data };
  return field === "complex" ? { ...matrix, field } : matrix;
}
