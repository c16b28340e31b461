import { allocateArray, type CsrMatrix, partsOf } from "@orthoblock/core";
import { checkSizes } from "../assemble/dense.js";
import { fromListing, type Listing, ownersOf } from "../assemble/indices.js";
import { FormatError, quote } from "../errors.js";
import type { NumpyArray } from "../npy/array.js";

interface Stored {
  readonly rows: number;
  readonly cols: number;
  readonly values: NumpyArray;
  readonly arrays: ReadonlyMap<string, NumpyArray>;
}

type Layout = (stored: Stored) => Pick<Listing, "row" | "col" | "data">;

function arrayOf(arrays: Stored["arrays"], name: string, dimensions: number): NumpyArray {
  const array = arrays.get(name);
  if (array?.shape.length === dimensions) return array;
  throw new FormatError(`the sparse matrix has no array "${name}" of dimension ${dimensions}`);
}

const listOf = ({ arrays }: Stored, name: string): Float64Array => arrayOf(arrays, name, 1).data;

/** For each stored index, the row or column that its pointer gives it to. */
function pointedTo(stored: Stored, owners: number): Int32Array {
  return ownersOf(listOf(stored, "indptr"), owners, listOf(stored, "indices").length);
}

/**
 * The nonzeros of an array that stores padding too.
 *
 * @param placeOf - From an index into the array to a row and a column, or nothing if it is padding.
 */
function nonzerosOf(
  { shape, data: values, field, isFortranOrder }: NumpyArray,
  placeOf: (index: readonly number[]) => readonly [number, number] | undefined,
): ReturnType<Layout> {
  const parts = partsOf(field);
  const [row, col, data] = [1 / parts, 1 / parts, 1].map(
    (share: number): Float64Array =>
      allocateArray(Float64Array, share * values.length, "a sparse matrix"),
  );
  const fastestFirst = isFortranOrder ? [...shape.keys()] : [...shape.keys()].reverse();
  const index = shape.map((): number => 0);
  let count = 0;
  for (let at = 0; at < values.length; at += parts) {
    const place = values[at] === 0 && values[at + parts - 1] === 0 ? undefined : placeOf(index);
    if (place) {
      [row[count], col[count]] = place;
      for (let part = 0; part < parts; part++) data[count * parts + part] = values[at + part];
      count++;
    }
    for (const axis of fastestFirst) {
      if (++index[axis] < shape[axis]) break;
      index[axis] = 0;
    }
  }
  return {
    row: row.subarray(0, count),
    col: col.subarray(0, count),
    data: data.slice(0, count * parts),
  };
}

const csr: Layout = (stored) => ({
  row: pointedTo(stored, stored.rows),
  col: listOf(stored, "indices"),
  data: stored.values.data,
});

const csc: Layout = (stored) => ({
  row: listOf(stored, "indices"),
  col: pointedTo(stored, stored.cols),
  data: stored.values.data,
});

const coo: Layout = (stored) => {
  const { data } = stored.values;
  if (!stored.arrays.has("coords"))
    return { row: listOf(stored, "row"), col: listOf(stored, "col"), data };
  const { data: coords, shape, isFortranOrder } = arrayOf(stored.arrays, "coords", 2);
  const [axes, length] = shape;
  const axis = (which: number): Float64Array =>
    coords.filter(
      (_: number, k: number): boolean =>
        (isFortranOrder ? k % axes : Math.floor(k / length)) === which,
    );
  const row = axis(0);
  return { row, col: axes === 1 ? new Int32Array(row.length) : axis(1), data };
};

const bsr: Layout = (stored) => {
  const [blocks, height, width] = stored.values.shape;
  const blockRow = ownersOf(listOf(stored, "indptr"), stored.rows / height, blocks);
  const blockCol = listOf(stored, "indices");
  return nonzerosOf(stored.values, ([k, i, j]) => [
    blockRow[k] * height + i,
    blockCol[k] * width + j,
  ]);
};

const dia: Layout = (stored) => {
  const offsets = listOf(stored, "offsets");
  return nonzerosOf(stored.values, ([k, j]) => {
    const i = j - offsets[k];
    return i < 0 || i >= stored.rows || j >= stored.cols ? undefined : [i, j];
  });
};

/** Each layout, with the dimension of its array of values. */
const LAYOUTS: ReadonlyMap<string, readonly [Layout, number]> = new Map([
  ["csr", [csr, 1]],
  ["csc", [csc, 1]],
  ["coo", [coo, 1]],
  ["dia", [dia, 2]],
  ["bsr", [bsr, 3]],
]);

const INDEX_ARRAYS: readonly string[] = ["indptr", "indices", "row", "coords", "offsets"];

/** Whether these are a sparse matrix. Anyone may save a text called `format` beside other arrays. */
export function isScipy(format: string, arrays: Stored["arrays"]): boolean {
  const hasIndices = INDEX_ARRAYS.some((name: string): boolean => arrays.has(name));
  return LAYOUTS.has(format) && hasIndices && (arrays.has("data") || arrays.has("shape"));
}

/** The matrix that `scipy.sparse.save_npz` stored as these arrays. A vector is one column. */
export function fromScipy(format: string, arrays: Stored["arrays"]): CsrMatrix {
  const known = LAYOUTS.get(format);
  if (!known) throw new FormatError(`unknown sparse format ${quote(format)}`);
  const shape = arrayOf(arrays, "shape", 1).data;
  if (shape.length > 2) {
    throw new FormatError(`the array has ${shape.length} dimensions; a matrix has at most 2`);
  }
  const [rows, cols = 1] = shape;
  checkSizes(rows, cols);
  // SciPy stores a CSR vector as one row, which is the CSC form of one column.
  const layout = format === "csr" && shape.length === 1 ? csc : known[0];
  const values = arrayOf(arrays, "data", known[1]);
  return fromListing({
    rows,
    cols,
    field: values.field,
    ...layout({ rows, cols, values, arrays }),
  });
}
