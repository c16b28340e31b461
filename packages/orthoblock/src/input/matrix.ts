import {
  allocateArray,
  type CsrLike,
  type DenseMatrix,
  InputError,
  isCsr,
  partsOf,
} from "@orthoblock/core";
import { checkCsr } from "@orthoblock/sparse";

export type DenseLike = DenseMatrix<ArrayLike<number>>;

/** Column-major `{ rows, cols, data }`, CSR under SciPy's names, or an array of rows. */
export type MatrixInput = DenseLike | CsrLike | readonly ArrayLike<number>[];

/** Numbers, or a matrix of one column. Only the latter can be complex. */
export type VectorInput = ArrayLike<number> | DenseLike;

/** A value as an error message may show it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Copying would turn null into 0 and "1" into 1 without a word. */
export function checkNumbers(list: unknown, name: string): asserts list is ArrayLike<number> {
  if (!isList(list))
    throw new InputError(`${name} must be an array of numbers, got ${describe(list)}`);
  const uncertain = Array.isArray(list) ? list.length : Math.min(list.length, 1);
  for (let k = 0; k < uncertain; k++) {
    if (typeof list[k] !== "number") {
      throw new InputError(`${name}[${k}] is ${describe(list[k])}, not a number`);
    }
  }
}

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

function checkLowWords(matrix: DenseLike | CsrLike, name: string): void {
  const { data, low } = matrix as DenseLike;
  if (low === undefined) return;
  if (isCsr(matrix))
    throw new InputError(`${name} is sparse, and only a dense matrix can have low`);
  checkNumbers(low, `${name}.low`);
  if (low.length !== data.length) {
    throw new InputError(`${name}.low has ${low.length} numbers, but its data has ${data.length}`);
  }
}

/** Checks the form of a matrix, though not yet that it is finite. Only an array of rows is copied. */
export function toMatrix(input: MatrixInput, name: string): DenseLike | CsrLike {
  if (Array.isArray(input)) return fromRows(input, name);
  if (typeof input !== "object" || input === null || !("data" in input)) {
    const forms = "{ rows, cols, data }, a CSR matrix or an array of rows";
    throw new InputError(`${name} must be ${forms}, got ${describe(input)}`);
  }
  const { rows, cols, data, field } = input;
  if (!(Number.isInteger(rows) && rows >= 0 && Number.isInteger(cols) && cols >= 0)) {
    const sizes = `${describe(rows)} and ${describe(cols)}`;
    throw new InputError(`${name}.rows and ${name}.cols must be whole numbers, got ${sizes}`);
  }
  if (field !== undefined && field !== "real" && field !== "complex") {
    throw new InputError(`${name}.field must be "real" or "complex", got ${describe(field)}`);
  }
  checkNumbers(data, `${name}.data`);
  if (isCsr(input)) {
    checkNumbers(input.indptr, `${name}.indptr`);
    checkNumbers(input.indices, `${name}.indices`);
    checkCsr(input, name);
  } else if ("indices" in input) {
    throw new InputError(`${name} has indices but no indptr, which a CSR matrix needs`);
  } else if (data.length !== rows * cols * partsOf(field)) {
    const needed = rows * cols * partsOf(field);
    throw new InputError(
      `${name} is ${rows}×${cols} and needs ${needed} numbers, but its data has ${data.length}`,
    );
  }
  checkLowWords(input, name);
  return input;
}

/** Checks the form of a vector, and returns it as one column. */
export function toColumn(input: VectorInput, name: string): DenseLike {
  if (typeof input !== "object" || input === null || !("data" in input)) {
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
