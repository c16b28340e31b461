import { allocateArray, InputError, isCsr, type Matrix, partsOf } from "@orthoblock/core";
import type { MatrixFile, ParseOptions, RowRange } from "./format.js";

/** The rows to keep of a matrix that has `rows` of them: all, unless the options say otherwise. */
export function rangeToKeep({ keepRows }: ParseOptions, rows: number): RowRange {
  const [from, to] = keepRows?.(rows) ?? [0, rows];
  if (Number.isInteger(from) && Number.isInteger(to) && 0 <= from && from <= to && to <= rows) {
    return [from, to];
  }
  throw new InputError(`keepRows gave ${from} to ${to}, which is not a range of ${rows} rows`);
}

/** Some rows of `A`, copied so that the rest can be freed. @internal */
export function cutRows(A: Matrix, [from, to]: RowRange): Matrix {
  const { cols, field } = A;
  const [rows, parts] = [to - from, partsOf(field)];
  if (rows === A.rows) return A;
  if (isCsr(A)) {
    const [start, end] = [A.indptr[from], A.indptr[to]];
    const indptr = A.indptr.subarray(from, to + 1).map((at: number): number => at - start);
    const [indices, data] = [A.indices.slice(start, end), A.data.slice(start * parts, end * parts)];
    return { rows, cols, indptr, indices, data, field };
  }
  const data = allocateArray(Float64Array, rows * cols * parts, `a dense ${rows}×${cols} matrix`);
  for (let j = 0; j < cols && rows > 0; j++) {
    data.set(
      A.data.subarray((from + j * A.rows) * parts, (to + j * A.rows) * parts),
      j * rows * parts,
    );
  }
  return { rows, cols, data, field };
}

/** A right-hand side that is stored as one row is a column. */
export function withRhsAsColumns(file: MatrixFile): MatrixFile {
  const { matrix, rhs } = file;
  if (!rhs || rhs.rows === matrix.rows) return file;
  if (rhs.rows === 1 && rhs.cols === matrix.rows && !isCsr(rhs)) {
    return { ...file, rhs: { ...rhs, rows: rhs.cols, cols: 1 } };
  }
  return file;
}

/** For the formats that are read whole. */
export function cutFile(file: MatrixFile, options: ParseOptions): MatrixFile {
  if (!options.keepRows) return file;
  const { matrix, rhs } = file;
  if (rhs && rhs.rows !== matrix.rows) {
    throw new InputError(`the right-hand side has ${rhs.rows} rows, and the matrix ${matrix.rows}`);
  }
  const range = rangeToKeep(options, matrix.rows);
  return { ...file, matrix: cutRows(matrix, range), ...(rhs && { rhs: cutRows(rhs, range) }) };
}
