import { type Arithmetic, Small, solveUpperAdjoint } from "@orthoblock/core";

/**
 * The two ways to write the product of the projectors of modified Gram-Schmidt as I − Q·C(T)·Qᴴ.
 * A skeleton and a muscle that keep different kinds lose orthogonality without a sign.
 * @internal
 */
export interface TKind {
  /** The coefficients of a block, from T and its inner products with Q. */
  coefficients(T: Small, products: Small): Small;
  /** What stands in T above `corner`, the T of a new block Qₖ, given QᴴQₖ·corner. */
  column(T: Small, overlap: Small): Small;
}

/** T ≈ triu(QᴴQ)⁻¹, as in Schreiber and Van Loan's compact WY form. @internal */
export const inverseOfTriangle: TKind = {
  coefficients: (T, products) => T.adjointTimes(products),
  column: (T, overlap) => T.times(overlap).negated(),
};

/** T ≈ triu(QᴴQ), used by substitution. */
export const triangle: TKind = {
  coefficients: solveUpperAdjoint,
  column: (_, overlap) => overlap,
};

/** The T of a basis that grows. @internal */
export class TFactor {
  matrix: Small;

  constructor(
    private readonly kind: TKind,
    arithmetic: Arithmetic,
  ) {
    this.matrix = new Small(arithmetic, 0, 0);
  }

  coefficients(products: Small): Small {
    return this.kind.coefficients(this.matrix, products);
  }

  /** Adds a block Qₖ with `overlap` = QᴴQₖ, and with its own T if its muscle keeps one. */
  append(overlap: Small, corner?: Small): void {
    const { matrix: T } = this;
    const [k, s] = [T.cols, overlap.cols];
    const own = corner?.resized(s, s) ?? Small.identity(T.arithmetic, s);
    const column = this.kind.column(T, overlap.times(own));
    this.matrix = T.resized(k + s, k + s).place(0, k, column.above(own));
  }
}
