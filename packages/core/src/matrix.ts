/** Complex entries are stored as a real part followed by an imaginary part. */
export type Field = "real" | "complex";

export type FloatArray = Float64Array | Float32Array;

/** A dense matrix, column-major without padding: entry (i, j) is `data[i + j * rows]`. */
export interface DenseMatrix<Data extends ArrayLike<number> = FloatArray> {
  readonly rows: number;
  readonly cols: number;
  readonly data: Data;
  /** Real if absent. */
  readonly field?: Field;
  /** In double-double, what float64 cannot hold: each number is `data[k] + low[k]`. */
  readonly low?: Data;
}

/**
 * A sparse matrix in compressed rows, under SciPy's names. Row i holds the entries
 * `indptr[i]` to `indptr[i + 1] - 1` of `indices` (their columns) and `data`.
 */
export interface CsrMatrix<
  Data extends ArrayLike<number> = Float64Array,
  Index extends ArrayLike<number> = Int32Array,
> {
  readonly rows: number;
  readonly cols: number;
  readonly indptr: Index;
  readonly indices: Index;
  readonly data: Data;
  /** Real if absent. */
  readonly field?: Field;
}

/** A CSR matrix in whichever arrays its owner keeps it. */
export type CsrLike = CsrMatrix<ArrayLike<number>, ArrayLike<number>>;

/** What files and generators give. */
export type Matrix = DenseMatrix<Float64Array> | CsrMatrix;

/** @internal */
export function isCsr(matrix: object): matrix is CsrLike {
  return "indptr" in matrix;
}

/** How many numbers make one entry: 1 or 2. @internal */
export function partsOf(field: Field | undefined): number {
  return field === "complex" ? 2 : 1;
}
