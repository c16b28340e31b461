import { type CsrMatrix, type DenseMatrix, InputError, isCsr, partsOf } from "@orthoblock/core";
import { checkCsr, toDense } from "@orthoblock/sparse";
import { collected, isByColumns, type MatrixByColumns } from "./columns.js";
import { encodeCsv } from "./csv/write.js";
import { quote } from "./errors.js";
import { findNonFinite } from "./finite.js";
import { encodeMatrixMarket } from "./mtx/write.js";
import { encodeNpy } from "./npy/write.js";
import { encodeNpz } from "./npz/write.js";

/** A format that can be written, named by its extension. */
export type OutputFormat = "mtx" | "npy" | "npz" | "csv";

export interface EncodeOptions {
  /** The matrix is one column, and .npy stores it with one dimension. */
  readonly vector?: boolean;
}

export type Writable = DenseMatrix | CsrMatrix | MatrixByColumns;
type Encoder = (A: Writable, vector: boolean) => Iterable<Uint8Array>;

const isSparse = (A: Writable): A is CsrMatrix => isCsr(A);
const dense = (A: Writable): DenseMatrix | MatrixByColumns => (isSparse(A) ? toDense(A) : A);

const ENCODERS: Readonly<Record<OutputFormat, Encoder>> = {
  mtx: encodeMatrixMarket,
  npy: (A: Writable, vector: boolean): Iterable<Uint8Array> => encodeNpy(dense(A), vector),
  npz: (A: Writable, vector: boolean): Iterable<Uint8Array> =>
    encodeNpz(isSparse(A) ? A : collected(A), vector),
  csv: (A: Writable): Iterable<Uint8Array> => encodeCsv(collected(dense(A))),
};

export const OUTPUT_FORMATS: readonly OutputFormat[] = Object.keys(ENCODERS) as OutputFormat[];

function checkMatrix(A: Writable, vector: boolean): void {
  const isSize = (size: number): boolean => Number.isSafeInteger(size) && size >= 0;
  if (!(isSize(A?.rows) && isSize(A.cols) && (isByColumns(A) || isSize(A.data?.length)))) {
    throw new InputError("a matrix needs data, and whole numbers for rows and cols");
  }
  const { rows, cols, field = "real" } = A;
  if (field !== "real" && field !== "complex") {
    throw new InputError(`the field must be real or complex, not ${quote(String(field))}`);
  }
  if (vector && cols !== 1) throw new InputError(`a vector has one column, not ${cols}`);
  if (isByColumns(A)) return;
  const { data } = A;
  const numbers = rows * cols * partsOf(field);
  if (isCsr(A)) checkCsr(A, "the matrix");
  else if (data.length !== numbers) {
    const needs = `a ${field} ${rows}×${cols} matrix needs ${numbers} numbers`;
    throw new InputError(`${needs}, and data has ${data.length}`);
  }
  const fault = findNonFinite(A);
  if (fault) throw new InputError(`${fault}; entries must be finite`);
}

/**
 * The chunks of a file that holds `matrix`, made as they are asked for, in one pass. Only "mtx"
 * and "npz" keep a sparse matrix sparse.
 *
 * @throws InputError at once, if the matrix is malformed or not finite; for a matrix by
 *   columns, when the faulty column comes.
 */
export function encodeMatrix(
  matrix: Writable,
  format: OutputFormat,
  options: EncodeOptions = {},
): Iterable<Uint8Array> {
  if (!OUTPUT_FORMATS.includes(format)) {
    const known = OUTPUT_FORMATS.join(", ");
    throw new InputError(`unknown format ${quote(String(format))}; the formats are ${known}`);
  }
  const { vector = false } = options;
  checkMatrix(matrix, vector);
  return ENCODERS[format](matrix, vector);
}
