import { type Field, type Matrix, partsOf } from "@orthoblock/core";
import { checkSizes, fromRowMajor } from "../assemble/dense.js";
import { FormatError, quote } from "../errors.js";
import { finite } from "../finite.js";
import { bytesOf, readNumbers } from "../stream/numbers.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { type Dtype, isLongDouble } from "./dtype.js";
import type { Header } from "./header.js";
import { fromLongDoubles } from "./long-double.js";

/** An array of any number of dimensions, in the order in which it was stored. */
export interface NumpyArray extends Header {
  readonly field: Field;
  readonly data: Float64Array;
}

/** Reads the numbers that follow the header. */
export function* readArray(source: ByteSource, header: Header, dtype: Dtype): Pull<NumpyArray> {
  checkSizes(...header.shape);
  const count = header.shape.reduce((product: number, size: number): number => product * size, 1);
  const { field, code, isLittleEndian } = dtype;
  const parts = partsOf(field);
  if (!isLongDouble(code)) {
    return { ...header, field, data: yield* readNumbers(source, dtype, count, "entries", parts) };
  }
  const width = bytesOf(code) / 4;
  const word = { code: "u4", isLittleEndian };
  const words = yield* readNumbers(source, word, count, "entries", parts * width);
  return { ...header, field, data: fromLongDoubles(words, width, isLittleEndian) };
}

export function checkDimensions({ shape }: Header): void {
  if (shape.length <= 2) return;
  const found = `${shape.length} dimensions, with the shape ${quote(`(${shape.join(", ")})`)}`;
  throw new FormatError(`the array has ${found}; a matrix has at most 2`);
}

/** An array of one dimension is one column. */
export function asMatrix(array: NumpyArray, firstRow: number = 0): Matrix {
  checkDimensions(array);
  const { shape, data, field, isFortranOrder } = array;
  const [rows = 1, cols = 1] = shape;
  const A = isFortranOrder ? { rows, cols, data, field } : fromRowMajor(rows, cols, data, field);
  return finite(A, firstRow);
}
