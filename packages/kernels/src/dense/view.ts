import { type DenseMatrix, type FloatArray, partsOf } from "@orthoblock/core";

/** A matrix in any layout of an array. Places and steps count real numbers. */
export interface View {
  readonly data: FloatArray;
  readonly offset: number;
  readonly rows: number;
  readonly cols: number;
  /** To the next row, and to the next column. */
  readonly down: number;
  readonly across: number;
  /** From a real part to its imaginary part; 0 in a real matrix. */
  readonly imaginary: number;
  /** Set if the view's entries are the conjugates of the stored ones. */
  readonly conjugate: boolean;
}

export function viewOf({ rows, cols, data, field }: DenseMatrix<FloatArray>): View {
  const down = partsOf(field);
  const across = down * rows;
  return { data, offset: 0, rows, cols, down, across, imaginary: down - 1, conjugate: false };
}

export function transposed(A: View): View {
  return { ...A, rows: A.cols, cols: A.rows, down: A.across, across: A.down };
}

export function adjoint(A: View): View {
  return { ...transposed(A), conjugate: !A.conjugate };
}
