import {
  type Arithmetic,
  type DenseMatrix,
  float64,
  isWellScaled,
  Small,
  unitScale,
  vectorNorm,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { type MeasureOptions, ownArithmetic } from "../measures/operands.js";
import { Residuals } from "../measures/residuals.js";

/** A test matrix as the methods get it in one precision. */
export interface Problem {
  readonly arithmetic: Arithmetic;
  readonly X: DenseMatrix;
  readonly residuals: Residuals;
  /** Every cell reads its Q into this, because touching fresh memory is slow. */
  readonly Q: Small;
}

/** A matrix that would leave the precision's range is first scaled by a power of two. */
export function problemOf(
  matrix: DenseMatrix,
  precision: Arithmetic,
  options: MeasureOptions,
): Problem {
  const arithmetic = matrix.field === "complex" ? complex(precision) : precision;
  const { rows, cols } = matrix;
  const given = Small.from(ownArithmetic(matrix), matrix);
  let size = 0;
  for (let j = 0; j < cols; j++) {
    const norm = given.arithmetic.real(vectorNorm(given.arithmetic, rows, given.data, j * rows));
    size = Math.max(size, Math.min(norm, Number.MAX_VALUE));
  }
  const scale = isWellScaled(arithmetic, size) ? 1 : unitScale(float64, size);
  const X = given.scaled(given.arithmetic.from(scale)).in(arithmetic).toDense();
  return {
    arithmetic,
    X,
    residuals: new Residuals(X, options),
    Q: new Small(arithmetic, rows, cols),
  };
}
