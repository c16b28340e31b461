import type { Arithmetic } from "../arithmetic/arithmetic.js";

/** The words of a column-major matrix, as a `Small` holds them. */
export interface DenseWords {
  readonly arithmetic: Arithmetic;
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/** The upper triangle, its adjoint, or the lower triangle with ones on its diagonal. */
export type TriangleForm = "upper" | "upper-adjoint" | "unit-lower";

/**
 * A back end's kernels for small matrices that are not so small. The matrices of one call have one
 * arithmetic. The calls outlive the space that offered them, and threads change no bit of a result.
 */
export interface DenseKernels {
  /** Whether they have this arithmetic, and are faster than plain loops on so many multiply-adds. */
  repay(arithmetic: Arithmetic, work: number): boolean;
  /** P ← A·B, or P ← AᴴB. */
  multiply(P: DenseWords, A: DenseWords, B: DenseWords, adjoint: boolean): void;
  /** X ← T⁻¹X, with the leading `X.rows` rows and columns of T. */
  solve(T: DenseWords, form: TriangleForm, X: DenseWords): void;
  /**
   * Overwrites the upper triangle with its Cholesky factor, and returns the number of columns that
   * have a pivot. The next is complete above the diagonal; the rest of the triangle is unspecified.
   */
  cholesky(G: DenseWords): number;
  /** Overwrites A with the `factors` of `lu`, fills in its `pivots` and returns its `accepted`. */
  lu(A: DenseWords, pivots: Int32Array): number;
}

/** No kernels are asked about less work than this, so that tiny matrices pay one comparison. */
const LEAST_WORK: number = 512;

type Operand = DenseWords & { readonly kernels?: DenseKernels };

/** The kernels that either operand carries, if this many multiply-adds repay them. */
export function kernelsFor(work: number, A: Operand, B: Operand = A): DenseKernels | undefined {
  if (work < LEAST_WORK || A.arithmetic !== B.arithmetic) return undefined;
  const kernels = A.kernels ?? B.kernels;
  return kernels?.repay(A.arithmetic, work) ? kernels : undefined;
}
