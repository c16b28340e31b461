import {
  type Arithmetic,
  givens,
  type Rotation,
  rotateRows,
  Small,
  solveUpper,
} from "@orthoblock/core";
import { sideBySide } from "./recovery.js";

/** Entries within this many roundoffs of the norm they are compared with are rounding noise. */
const NOISE: number = 32;

export function noiseIn({ unitRoundoff }: Arithmetic): number {
  return NOISE * unitRoundoff;
}

/** The norm of each column of `M` from row `from` on. */
export function columnNorms(M: Small, from: number = 0): number[] {
  return Array.from({ length: M.cols }, (_, j) => M.part(from, j, M.rows - from, 1).norm());
}

/** Coordinates y in the basis, and the residual C − Hy that they leave. */
export interface SmallSolution {
  readonly residualNorms: readonly number[];
  y(): Small;
  residual(): Small;
}

/** Picks the coordinates of a correction. It gives none where they do not exist. */
export type Condition = (problem: HessenbergLeastSquares) => SmallSolution | undefined;

/** A rotation of rows `row` and `row + 1`. */
interface PlacedRotation extends Rotation {
  readonly row: number;
}

/**
 * The factorization H = Q·[R; 0] by Givens rotations, for columns that arrive one by one. They may
 * reach any depth below the diagonal, as those of a block method or of a deflated start do.
 */
export class HessenbergLeastSquares {
  /** QᴴC. Each column of H replaces it, so an earlier value stays valid. */
  G: Small;
  /** ‖H‖_F */
  norm: number = 0;
  private readonly rotations: PlacedRotation[] = [];
  private readonly triangle: Small[] = [];
  private largestColumn: number = 0;

  /** @param C - The right-hand sides. */
  constructor(C: Small) {
    this.G = C;
  }

  get columns(): number {
    return this.triangle.length;
  }

  /** Takes a column, unless it depends on the earlier ones and would make R singular. */
  append(column: Small): boolean {
    const { arithmetic, rows } = column;
    const j = this.columns;
    const norm = column.norm();
    this.largestColumn = Math.max(this.largestColumn, norm);

    const r = this.rotated(column);
    const rotations: PlacedRotation[] = [];
    for (let row = rows - 2; row >= j; row--) {
      const rotation = { ...givens(arithmetic, r.get(row, 0), r.get(row + 1, 0)), row };
      rotateRows(r, row, rotation);
      rotations.push(rotation);
    }
    if (r.magnitude(j, 0) <= noiseIn(arithmetic) * this.largestColumn) return false;

    this.G = this.G.resized(Math.max(rows, this.G.rows), this.G.cols);
    for (const rotation of rotations) rotateRows(this.G, rotation.row, rotation);
    this.rotations.push(...rotations);
    this.triangle.push(r);
    this.norm = Math.hypot(this.norm, norm);
    return true;
  }

  /** QᴴM */
  rotated(M: Small): Small {
    const image = M.copy();
    for (const rotation of this.rotations) rotateRows(image, rotation.row, rotation);
    return image;
  }

  /** Q·M, with the rotations that act on the rows of `M`. */
  unrotated(M: Small): Small {
    const { conjugate, negate } = M.arithmetic;
    const image = M.copy();
    for (let k = this.rotations.length - 1; k >= 0; k--) {
      const { row, c, s } = this.rotations[k];
      if (row + 1 < M.rows) rotateRows(image, row, { c: conjugate(c), s: negate(s) });
    }
    return image;
  }

  /** R⁻¹B, with as many columns of R as `B` has rows. */
  backSubstituted(B: Small): Small {
    return solveUpper(sideBySide(B.arithmetic, B.rows, this.triangle.slice(0, B.rows)), B);
  }
}

/** The condition of GMRES: y minimizes ‖C − Hy‖. */
export const minimalResidual: Condition = (problem) => {
  const { G, columns } = problem;
  return {
    residualNorms: columnNorms(G, columns),
    y: () => problem.backSubstituted(G.resized(columns, G.cols)),
    residual(): Small {
      const tail = G.part(columns, 0, G.rows - columns, G.cols);
      return problem.unrotated(new Small(G.arithmetic, columns, G.cols).above(tail));
    },
  };
};
