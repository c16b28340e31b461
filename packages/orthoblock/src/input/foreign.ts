import { allocateArray, type CsrLike, type DenseMatrix, InputError } from "@orthoblock/core";
import { checkCsr, transposed } from "@orthoblock/sparse";
import { checkNumbers, describe, isList } from "./values.js";

/** A matrix or a view of ml-matrix. */
interface MlMatrix {
  readonly rows: number;
  readonly columns: number;
  get(i: number, j: number): number;
}

/** A dense or sparse matrix of mathjs. */
interface MathjsMatrix {
  size(): number[];
  storage(): string;
  toJSON(): unknown;
}

/** Entry (i, j) is `data[offset + i * stride[0] + j * stride[1]]`. Strides count entries, not bytes. */
type StridedArray = {
  readonly data: ArrayLike<number> | { readonly length: number; get(k: number): number };
  readonly shape: ArrayLike<number>;
  readonly offset?: number;
} & ({ readonly stride: ArrayLike<number> } | { readonly strides: ArrayLike<number> });

/** Another library's matrix, known by its members. One of one dimension is a column. */
export type ForeignMatrix = MlMatrix | MathjsMatrix | StridedArray;

type Members = Readonly<Record<string, unknown>>;
type Dense = DenseMatrix<Float64Array>;

const isMlMatrix = (input: Members): boolean =>
  typeof input.get === "function" && typeof input.columns === "number";
const isMathjs = (input: Members): boolean =>
  [input.storage, input.toJSON].every((member) => typeof member === "function");
const isStrided = (input: Members): boolean =>
  "shape" in input && ("stride" in input || "strides" in input);

export function isForeign(input: unknown): input is ForeignMatrix {
  if (typeof input !== "object" || input === null) return false;
  return [isMlMatrix, isMathjs, isStrided].some((test) => test(input as Members));
}

function sizesOf(shape: unknown, name: string): [rows: number, cols: number] {
  checkNumbers(shape, `the shape of ${name}`);
  const sizes = Array.from(shape);
  if (sizes.length < 1 || sizes.length > 2) {
    throw new InputError(`${name} has ${sizes.length} dimensions, and a matrix has 1 or 2`);
  }
  if (sizes.every((size) => Number.isInteger(size) && size >= 0)) return [sizes[0], sizes[1] ?? 1];
  throw new InputError(`the sizes of ${name} must be whole numbers, got ${sizes.join(" and ")}`);
}

/** Copies entries that are numbers or `{ re, im }`. One complex entry makes the matrix complex. */
function gather(
  rows: number,
  cols: number,
  entry: (i: number, j: number) => unknown,
  name: string,
): Dense {
  const what = `a ${rows}×${cols} matrix`;
  const real = allocateArray(Float64Array, rows * cols, what);
  let imaginary: Float64Array | undefined;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      const value = entry(i, j);
      if (typeof value === "number") {
        real[i + j * rows] = value;
        continue;
      }
      const { re, im } = Object(value);
      if (typeof re !== "number" || typeof im !== "number") {
        const place = cols === 1 ? `entry ${i + 1}` : `row ${i + 1}, column ${j + 1}`;
        throw new InputError(
          `${name} has ${describe(value)} in ${place} (counting from 1), not a number`,
        );
      }
      imaginary ??= allocateArray(Float64Array, rows * cols, what);
      real[i + j * rows] = re;
      imaginary[i + j * rows] = im;
    }
  }
  if (!imaginary) return { rows, cols, data: real };
  const data = allocateArray(Float64Array, 2 * real.length, what);
  for (let k = 0; k < real.length; k++) [data[2 * k], data[2 * k + 1]] = [real[k], imaginary[k]];
  return { rows, cols, data, field: "complex" };
}

function fromMathjs(matrix: MathjsMatrix, name: string): Dense | CsrLike {
  const { data, size, values, index, ptr } = matrix.toJSON() as Members;
  const [rows, cols] = sizesOf(size, name);
  if (isList(data)) {
    return gather(rows, cols, (i, j) => (isList(data[i]) ? data[i][j] : data[i]), name);
  }
  checkNumbers(index, `the row indices of ${name}`);
  checkNumbers(ptr, `the column pointers of ${name}`);
  // A pattern has no values. The compressed columns of a matrix are the CSR form of its transpose.
  const stored = gather(index.length, 1, (k) => (isList(values) ? values[k] : 1), name);
  const transpose = { ...stored, rows: cols, cols: rows, indptr: ptr, indices: index };
  checkCsr(transpose, `the transpose of ${name}`);
  return transposed(transpose);
}

function fromStrided(array: StridedArray, name: string): Dense {
  const { data, shape, offset = 0 } = array;
  const [rows, cols] = sizesOf(shape, name);
  const strides = "stride" in array ? array.stride : array.strides;
  checkNumbers(strides, `the strides of ${name}`);
  const [down, across] = [strides[0], shape.length === 2 ? strides[1] : 0];
  const [lastRow, lastCol] = [(rows - 1) * down, (cols - 1) * across];
  const corners = [0, lastRow, lastCol, lastRow + lastCol].map((step) => offset + step);
  if (rows * cols > 0 && !corners.every((k) => Number.isInteger(k) && k >= 0 && k < data?.length)) {
    throw new InputError(
      `the strides and offset of ${name} reach outside its data; they must count entries, not bytes`,
    );
  }
  const store = data as ArrayLike<unknown> & { get?(k: number): unknown };
  const at = (k: number): unknown => (store.get ? store.get(k) : store[k]);
  return gather(rows, cols, (i, j) => at(offset + i * down + j * across), name);
}

/** A copy of another library's matrix in our own form. */
export function fromForeign(input: ForeignMatrix, name: string): Dense | CsrLike {
  if ("shape" in input) return fromStrided(input, name);
  if ("storage" in input) return fromMathjs(input, name);
  return gather(...sizesOf([input.rows, input.columns], name), (i, j) => input.get(i, j), name);
}
