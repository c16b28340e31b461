import {
  allocateArray,
  type CsrLike,
  type DenseMatrix,
  InputError,
  isCsr,
  partsOf,
} from "@orthoblock/core";
import { checkCsr } from "@orthoblock/sparse";
import { type ForeignMatrix, fromForeign, isForeign } from "./foreign.js";
import { checkNumbers, checkShape, describe, type Indices, isList, toIndices } from "./values.js";

export { checkNumbers, describe, isList };

export type DenseLike = DenseMatrix<ArrayLike<number>>;

type CsrInput = Omit<CsrLike, "indptr" | "indices"> & {
  readonly indptr: Indices;
  readonly indices: Indices;
};

/**
 * Column-major `{ rows, cols, data }`, CSR under SciPy's names, an array of rows, or a matrix of
 * ml-matrix, mathjs or ndarray.
 */
export type MatrixInput = DenseLike | CsrInput | readonly ArrayLike<number>[] | ForeignMatrix;

/** Numbers, or a dense matrix of one column in any form. Only the latter can be complex. */
export type VectorInput = ArrayLike<number> | Exclude<MatrixInput, CsrInput>;

function fromRows(list: readonly unknown[], name: string): DenseLike {
  const rows = list.length;
  const cols = isList(list[0]) ? list[0].length : 0;
  const data = allocateArray(Float64Array, rows * cols, `a ${rows}×${cols} matrix`);
  for (let i = 0; i < rows; i++) {
    const row = list[i];
    checkNumbers(row, `${name}[${i}]`);
    if (row.length !== cols) {
      throw new InputError(`${name}[${i}] has ${row.length} entries, but ${name}[0] has ${cols}`);
    }
    for (let j = 0; j < cols; j++) data[i + j * rows] = row[j];
  }
  return { rows, cols, data };
}

function checkLowWords(matrix: DenseLike | CsrInput, name: string): void {
  const { data, low } = matrix as DenseLike;
  if (low === undefined) return;
  if (isCsr(matrix))
    throw new InputError(`${name} is sparse, and only a dense matrix can have low`);
  checkNumbers(low, `${name}.low`);
  if (low.length !== data.length) {
    throw new InputError(`${name}.low has ${low.length} numbers, but its data has ${data.length}`);
  }
}

function toCsr(input: CsrInput, name: string): CsrLike {
  const indptr = toIndices(input.indptr, `${name}.indptr`);
  const indices = toIndices(input.indices, `${name}.indices`);
  const { rows, cols, data, field } = input;
  const isOwnForm = indptr === input.indptr && indices === input.indices;
  const A = isOwnForm ? (input as CsrLike) : { rows, cols, indptr, indices, data, field };
  checkCsr(A, name);
  return A;
}

/** Checks the form of a matrix, though not yet that it is finite. Our own forms are not copied. */
export function toMatrix(input: MatrixInput, name: string): DenseLike | CsrLike {
  if (Array.isArray(input)) return fromRows(input, name);
  if (isForeign(input)) return fromForeign(input, name);
  if (typeof input !== "object" || input === null || !("data" in input)) {
    const forms = "{ rows, cols, data }, a CSR matrix or an array of rows";
    throw new InputError(`${name} must be ${forms}, got ${describe(input)}`);
  }
  const { rows, cols, data, field } = input;
  checkShape(input, name);
  checkNumbers(data, `${name}.data`);
  checkLowWords(input, name);
  if ("indptr" in input) return toCsr(input, name);
  if ("indices" in input) {
    throw new InputError(`${name} has indices but no indptr, which a CSR matrix needs`);
  }
  if (data.length !== rows * cols * partsOf(field)) {
    const needed = rows * cols * partsOf(field);
    throw new InputError(
      `${name} is ${rows}×${cols} and needs ${needed} numbers, but its data has ${data.length}`,
    );
  }
  return input;
}

function isMatrix(input: VectorInput): input is Exclude<MatrixInput, CsrInput> {
  if (Array.isArray(input)) return isList(input[0]);
  return isForeign(input) || (typeof input === "object" && input !== null && "data" in input);
}

/** Checks the form of a vector, and returns it as one column. */
export function toColumn(input: VectorInput, name: string): DenseLike {
  if (!isMatrix(input)) {
    checkNumbers(input, name);
    return { rows: input.length, cols: 1, data: input };
  }
  const matrix = toMatrix(input, name);
  if (!isCsr(matrix) && matrix.cols === 1) return matrix;
  const got = `${isCsr(matrix) ? "sparse" : "dense"} ${matrix.rows}×${matrix.cols} matrix`;
  throw new InputError(`${name} must be one dense column, got a ${got}`);
}

/** @param needs - Says where the length comes from, as in "A has 3 rows". */
export function checkLength(column: DenseLike, name: string, length: number, needs: string): void {
  if (column.rows !== length)
    throw new InputError(`${name} has ${column.rows} entries, but ${needs}`);
}

/** Checks the form of a vector, or of a dense matrix with at least one column. */
export function toColumns(input: VectorInput | MatrixInput, name: string): DenseLike {
  const isMatrix = isList(input) ? isList(input[0]) : typeof input === "object" && input !== null;
  if (!isMatrix) return toColumn(input as VectorInput, name);
  const matrix = toMatrix(input as MatrixInput, name);
  if (!isCsr(matrix) && matrix.cols > 0) return matrix;
  const got = `${isCsr(matrix) ? "sparse" : "dense"} ${matrix.rows}×${matrix.cols} matrix`;
  throw new InputError(`${name} must be one or more dense columns, got a ${got}`);
}
