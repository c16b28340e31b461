import { allocateArray, type DenseMatrix, type Field, partsOf } from "@orthoblock/core";
import { FormatError } from "../errors.js";
import { MAX_COUNT } from "../format.js";

/** Rows transposed together, few enough that their cache lines stay loaded. */
const TILE_ROWS: number = 64;

/** Refuses a declared number of rows, columns or entries that no matrix can have. */
export function checkSizes(...sizes: readonly number[]): void {
  for (const size of sizes) {
    if (Number.isInteger(size) && size >= 0 && size <= MAX_COUNT) continue;
    throw new FormatError(`a declared size is ${size}; it must be from 0 to ${MAX_COUNT}`);
  }
}

export function fromRowMajor(
  rows: number,
  cols: number,
  byRows: Float64Array,
  field: Field,
): DenseMatrix<Float64Array> {
  if (rows <= 1 || cols <= 1) return { rows, cols, data: byRows, field };
  const parts = partsOf(field);
  const data = allocateArray(Float64Array, byRows.length, `a dense ${rows}×${cols} matrix`);
  const stride = cols * parts;
  for (let first = 0; first < rows; first += TILE_ROWS) {
    const end = Math.min(first + TILE_ROWS, rows);
    for (let j = 0; j < cols; j++) {
      for (let part = 0; part < parts; part++) {
        const from = j * parts + part;
        const to = j * rows * parts + part;
        for (let i = first; i < end; i++) data[to + i * parts] = byRows[from + i * stride];
      }
    }
  }
  return { rows, cols, data, field };
}

/** Values from a file that keeps the imaginary parts, if any, apart from the real ones. */
export function joinParts(
  real: Float64Array,
  imaginary: Float64Array | undefined,
): { data: Float64Array; field: Field } {
  if (!imaginary) return { data: real, field: "real" };
  const data = allocateArray(Float64Array, 2 * real.length, "a complex matrix");
  for (let k = 0; k < real.length; k++) {
    data[2 * k] = real[k];
    data[2 * k + 1] = imaginary[k];
  }
  return { data, field: "complex" };
}
