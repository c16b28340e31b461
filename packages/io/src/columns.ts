import {
  allocateArray,
  type DenseMatrix,
  type Field,
  type FloatArray,
  InputError,
  partsOf,
} from "@orthoblock/core";
import { findNonFinite } from "./finite.js";

/** A dense matrix that need never exist whole. */
export interface MatrixByColumns {
  readonly rows: number;
  readonly cols: number;
  readonly field?: Field;
  /** Called once for each column, in order. It may return the same array every time. */
  column(j: number): FloatArray;
}

export const isByColumns = (A: object): A is MatrixByColumns =>
  typeof Object(A).column === "function";

/** The numbers of a dense matrix in column-major order, in one piece or a checked column at a time. */
export function* piecesOf(A: DenseMatrix | MatrixByColumns): Generator<FloatArray> {
  if (!isByColumns(A)) {
    yield A.data;
    return;
  }
  const { rows, cols, field } = A;
  const length = rows * partsOf(field);
  for (let j = 0; j < cols; j++) {
    const data = A.column(j);
    if (data?.length !== length) {
      throw new InputError(`column ${j + 1} has ${data?.length} numbers, and needs ${length}`);
    }
    const fault = findNonFinite({ rows, cols: 1, data, field }, 0, j);
    if (fault) throw new InputError(`${fault}; entries must be finite`);
    yield data;
  }
}

export function collected(A: DenseMatrix | MatrixByColumns): DenseMatrix {
  if (!isByColumns(A)) return A;
  const { rows, cols, field } = A;
  let data: FloatArray | undefined;
  let at = 0;
  for (const piece of piecesOf(A)) {
    const Type = piece instanceof Float32Array ? Float32Array : Float64Array;
    data ??= allocateArray<FloatArray>(Type, cols * piece.length, `a dense ${rows}×${cols} matrix`);
    data.set(piece, at);
    at += piece.length;
  }
  return { rows, cols, data: data ?? new Float64Array(0), field };
}
