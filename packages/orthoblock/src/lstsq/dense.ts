// Least squares by a factorization of the dense matrix.
import {
  type Block,
  type CsrLike,
  float64,
  InputError,
  inner,
  isCsr,
  norms,
  partsOf,
  rowsOf,
  Small,
  type Space,
} from "@orthoblock/core";
import { toDense } from "@orthoblock/sparse";
import { finiteCheck } from "../input/finite.js";
import { loadMatrix } from "../input/load.js";
import type { DenseLike } from "../input/matrix.js";
import { auto } from "../qr/auto.js";
import type { FiniteCheck } from "../qr/column-scaling.js";
import { factor } from "../qr/factor.js";
import { minimumNormSolution } from "./minimum-norm.js";
import type { LstsqOptions } from "./options.js";
import { rescale, scaleToUnit, timesPowerOfTwo } from "./units.js";

export interface DenseSolution {
  readonly x: Small;
  readonly rank: number;
  readonly residualNorm: number;
}

/** A problem with no more rows than columns, which has the same solutions. */
interface Reduced {
  readonly M: Small;
  readonly c: Small;
  /** b ← b − Ay */
  subtractImage(y: Small): void;
}

function reduced(space: Space, A: Block, b: Block, checkFinite: FiniteCheck): Reduced {
  if (A.rows < A.cols) {
    const [M, c] = space.reduce(rowsOf(A, 0, A.rows), rowsOf(b, 0, A.rows));
    return { M, c, subtractImage: (y) => space.subtractProduct(b, A, y) };
  }
  const { Q, R } = factor(space, A, auto, checkFinite);
  const [c] = space.reduce(inner(Q, b));
  return { M: R.copy(), c, subtractImage: (y) => space.subtractProduct(b, Q, R.times(y)) };
}

function defaultRcond({ arithmetic, rows }: Space, cols: number): number {
  const epsilon = 2 * arithmetic.unitRoundoff;
  return Math.min(Math.max(rows, cols) * epsilon, Math.sqrt(epsilon));
}

/** The rows that this process adds to A for the damping. The last rank adds them all. */
export function rowsOfDamping(cols: number, { damping, ranks }: LstsqOptions): number {
  return damping && (!ranks || ranks.rank === ranks.size - 1) ? cols : 0;
}

/** Loads [M; diagonal·I], cut to the rows of the space. */
function loadStacked(space: Space, M: DenseLike | CsrLike, diagonal: number): Block {
  const { rows } = space.share;
  if (rows === M.rows) return loadMatrix(space, M);
  const X = space.allocate(M.cols);
  const { data, low, field }: DenseLike = isCsr(M) ? toDense(M) : M;
  const parts = partsOf(field);
  for (let j = 0; j < M.cols; j++) {
    const padded = (words: ArrayLike<number>): Float64Array => {
      const column = new Float64Array(rows * parts);
      for (let k = 0; k < M.rows * parts; k++) column[k] = words[j * M.rows * parts + k];
      return column;
    };
    const column = { rows, cols: 1, data: padded(data), low: low && padded(low), field };
    column.data[(M.rows + j) * parts] = diagonal;
    space.write(X.column(j), column);
  }
  return X;
}

/**
 * `rcond` applies to A as it is. Without it, the rank is that of A with unit columns. The space has the
 * `rowsOfDamping` too.
 */
export function denseLeastSquares(
  space: Space,
  matrix: DenseLike | CsrLike,
  column: DenseLike,
  { rcond, damping = 0 }: LstsqOptions,
): DenseSolution {
  const [A, b] = [loadStacked(space, matrix, damping), loadStacked(space, column, 0)];
  const checkA = finiteCheck(matrix, "A", space);
  const exponents = scaleToUnit(space, A, rcond === undefined ? "each" : "largest", checkA);
  const [bExponent] = scaleToUnit(space, b, "each", finiteCheck(column, "b", space));
  const { M, c, subtractImage } = reduced(space, A, b, checkA);
  const { y, rank } = minimumNormSolution(M, c, rcond ?? defaultRcond(space, A.cols), exponents);

  const x = rescale(y, (j) => exponents[j] - bExponent);
  if (!x.isFinite()) {
    throw new InputError(`the solution is too large for ${space.arithmetic.id}; scale b down`);
  }
  // Scaled back from x, so that the residual shows what underflow took from it.
  subtractImage(rescale(x.copy(), (j) => bExponent - exponents[j]));
  if (damping > 0) space.setRows(b, b.rows - A.cols, new Small(b.arithmetic, A.cols, 1));
  const scaledNorm = space.reduce(norms(b))[0].magnitude(0, 0);
  return { x, rank, residualNorm: timesPowerOfTwo(float64, scaledNorm, -bExponent) as number };
}
