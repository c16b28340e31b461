import type { DenseMatrix, Field, FloatArray } from "@orthoblock/core";
import {
  checkLength,
  type MatrixInput,
  toColumn,
  toMatrix,
  type VectorInput,
} from "../input/matrix.js";
import { checkKeys, checkTolerance } from "../input/options.js";
import type { ArrayOf, Precision } from "../precisions.js";
import { together } from "../ranks.js";
import { smallResult } from "../results.js";
import { COMMON_KEYS, type CommonOptions, settingOf } from "../setting.js";
import { closing, openSpace } from "../spaces.js";
import { denseLeastSquares } from "./dense.js";

export interface LstsqOptions<P extends Precision = Precision> extends CommonOptions<P> {
  /**
   * Singular values of A below this share of the largest count as zero. By default the columns are
   * first scaled to equal norm, so that their units play no part, and the share is max(m, n)·ε but
   * at most √ε.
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
  /** ‖b − Ax‖₂ of the x returned, also if that has underflowed. */
  readonly residualNorm: number;
  readonly backend: string;
}

const KEYS: readonly string[] = [...COMMON_KEYS, "rcond"];

/**
 * The x that minimizes ‖b − Ax‖₂, for A of any shape; the shortest such x if the rank is deficient.
 *
 * @throws InputError for malformed input, an entry that is not finite, or an x that overflows.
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
  return closing(openSpace(matrix.rows, setting, matrix.cols), (space) => {
    const { x, rank, residualNorm } = denseLeastSquares(space, matrix, column, options.rcond);
    const { field } = setting.arithmetic;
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
