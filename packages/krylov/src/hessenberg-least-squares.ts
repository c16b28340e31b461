import { givens, type Rotation, rotateRows, Small, solveUpper } from "@orthoblock/core";

/** Entries within this many roundoffs of the norm they are compared with are rounding noise. */
const NOISE: number = 32;

/**
 * - `regular`: the iteration can go on.
 * - `invariant`: the column was taken, and the Krylov space has stopped growing.
 * - `singular`: the column depends on the earlier ones and was left out.
 */
export type ColumnKind = "regular" | "invariant" | "singular";

/** min ‖βe₁ − Hy‖ for a Hessenberg matrix that arrives column by column, by Givens rotations. */
export class HessenbergLeastSquares {
  private readonly rotations: Rotation[] = [];
  private readonly triangle: Small[] = [];
  /** The rotated right-hand side, for β = 1. */
  private g: Small | undefined;
  private largestNorm: number = 0;

  get columns(): number {
    return this.triangle.length;
  }

  /** The least residual, as a share of |β|. */
  get reduction(): number {
    return this.g?.magnitude(this.columns, 0) ?? 1;
  }

  append(column: Small): ColumnKind {
    const { arithmetic } = column;
    const j = this.columns;
    const noise = NOISE * arithmetic.unitRoundoff;
    const norm = column.norm();
    this.largestNorm = Math.max(this.largestNorm, norm);

    const r = column.copy();
    for (let i = 0; i < j; i++) rotateRows(r, i, this.rotations[i]);
    const rotation = givens(arithmetic, r.get(j, 0), r.get(j + 1, 0));
    rotateRows(r, j, rotation);
    if (r.magnitude(j, 0) <= noise * this.largestNorm) return "singular";

    this.rotations.push(rotation);
    this.triangle.push(r);
    this.g = (this.g ?? Small.identity(arithmetic, 1)).resized(j + 2, 1);
    rotateRows(this.g, j, rotation);
    return column.magnitude(j + 1, 0) <= noise * norm ? "invariant" : "regular";
  }

  /** The minimizer y for the 1×1 matrix `beta`. */
  solution(beta: Small): Small {
    const n = this.columns;
    const R = new Small(beta.arithmetic, n, n);
    for (let j = 0; j < n; j++) R.place(0, j, this.triangle[j].resized(j + 1, 1));
    return solveUpper(R, (this.g ?? beta).resized(n, 1)).times(beta);
  }
}
