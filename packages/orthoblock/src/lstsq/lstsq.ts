import {
  type Block,
  type DenseMatrix,
  type Field,
  type FloatArray,
  InputError,
  inner,
  loadBlock,
  norms,
  type Small,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";
import { finiteCheck } from "../input/finite.js";
import { loadMatrix } from "../input/load.js";
import {
  checkLength,
  type MatrixInput,
  toColumn,
  toMatrix,
  type VectorInput,
} from "../input/matrix.js";
import { checkKeys, checkTolerance } from "../input/options.js";
import type { ArrayOf, Precision } from "../precisions.js";
import { auto } from "../qr/auto.js";
import { columnNorms, type FiniteCheck } from "../qr/column-scaling.js";
import { factor } from "../qr/factor.js";
import { together } from "../ranks.js";
import { smallResult } from "../results.js";
import { COMMON_KEYS, type CommonOptions, settingOf } from "../setting.js";
import { closing, openSpace } from "../spaces.js";
import { minimumNormSolution } from "./minimum-norm.js";

export interface LstsqOptions<P extends Precision = Precision> extends CommonOptions<P> {
  /**
   * Singular values below this share of the largest count as zero. The default is max(m, n)·ε, as
   * in NumPy, but at most √ε.
   */
  readonly rcond?: number;
}

export interface LstsqResult<Data extends FloatArray = Float64Array> {
  readonly x: Data;
  /** In double-double, what float64 cannot hold: each number is `x[k] + low[k]`. */
  readonly low?: Data;
  /** If complex, `x` holds real and imaginary parts in turn. */
  readonly field: Field;
  readonly rank: number;
  /** ‖b − Ax‖₂ */
  readonly residualNorm: number;
  readonly backend: string;
}

const KEYS: readonly string[] = [...COMMON_KEYS, "rcond"];

/** Multiplies by the power of two that brings the largest column's norm near 1, and returns it. */
function scaleToUnit(space: Space, X: Block, checkFinite: FiniteCheck): number {
  const largest = columnNorms(space, X, checkFinite).reduce((a, b) => Math.max(a, b), 0);
  const scale = unitScale(space.arithmetic, largest);
  scaleBy(space, X, scale);
  return scale;
}

/** x·above/below for two powers of two, in two steps because their ratio may be out of range. */
function timesRatio(x: Small, above: number, below: number): Small {
  const exponent = Math.round(Math.log2(above) - Math.log2(below));
  const [first, second] = [Math.floor, Math.ceil].map((round) => 2 ** round(exponent / 2));
  return x.scaled(x.arithmetic.from(first)).scaled(x.arithmetic.from(second));
}

/**
 * The x that minimizes ‖b − Ax‖₂, for A of any shape; the shortest such x if the rank is deficient.
 *
 * @throws InputError for malformed input or an entry that is not finite.
 * @example
 * import { lstsq } from "orthoblock";
 * const { x, rank } = lstsq([[1, 0], [1, 1], [1, 2]], [1, 3, 5]); // x = (1, 2)
 */
export function lstsq<P extends Precision = "float64">(
  A: MatrixInput,
  b: VectorInput,
  options: LstsqOptions<P> = {},
): LstsqResult<ArrayOf<P>> {
  return together(options, () => leastSquares(A, b, options));
}

function leastSquares<P extends Precision>(
  A: MatrixInput,
  b: VectorInput,
  options: LstsqOptions<P>,
): LstsqResult<ArrayOf<P>> {
  checkKeys(options, KEYS);
  checkTolerance("rcond", options.rcond);
  const [matrix, column] = [toMatrix(A, "A"), toColumn(b, "b")];
  checkLength(column, "b", matrix.rows, `A has ${matrix.rows} rows`);
  const setting = settingOf(options, matrix.field, column.field);
  const { arithmetic } = setting;
  const epsilon = 2 * arithmetic.unitRoundoff;

  return closing(openSpace(matrix.rows, setting, matrix.cols), (space) => {
    const { rcond = Math.min(Math.max(space.rows, matrix.cols) * epsilon, Math.sqrt(epsilon)) } =
      options;
    const [X, r] = [loadMatrix(space, matrix), loadBlock(space, column)];
    const checkA = finiteCheck(matrix, "A", space);
    const aScale = scaleToUnit(space, X, checkA);
    const bScale = scaleToUnit(space, r, finiteCheck(column, "b", space));
    const { Q, R } = factor(space, X, auto, checkA);

    const { x: scaled, rank } = minimumNormSolution(R, ...space.reduce(inner(Q, r)), rcond);
    space.subtractProduct(r, Q, R.times(scaled)); // r = b − QRx
    const residualNorm = space.reduce(norms(r))[0].magnitude(0, 0) / bScale;
    const x = timesRatio(scaled, aScale, bScale);
    if (!x.isFinite())
      throw new InputError(`the solution is too large for ${arithmetic.id}; scale b down`);
    const { field } = arithmetic;
    const { data, low } = smallResult(x) as DenseMatrix<ArrayOf<P>>;
    return {
      x: data,
      ...(low && { low }),
      field,
      rank,
      residualNorm,
      backend: space.backend,
    };
  });
}
