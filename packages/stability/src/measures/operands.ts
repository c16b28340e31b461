import {
  type Arithmetic,
  type DenseMatrix,
  float64,
  InputError,
  partsOf,
  type Ranks,
} from "@orthoblock/core";
import { complex, doubleDouble, doubled } from "@orthoblock/precision";

export interface MeasureOptions {
  readonly threads?: number;
  /**
   * Measures float64 results in double-double, which is several times slower. Without it the
   * measure's own rounding, about 1e-16, is part of the figure.
   */
  readonly precise?: boolean;
  /** Each rank hands over its own rows of X and Q, and the whole R. All get the same figure. */
  readonly ranks?: Ranks;
}

function isFloatArray(values: unknown): boolean {
  return values instanceof Float64Array || values instanceof Float32Array;
}

/** Checks the form of a matrix, and returns its largest number: NaN if one is not finite. */
export function largestEntry(matrix: DenseMatrix, name: string): number {
  if (!isFloatArray(matrix?.data) || "indptr" in matrix) {
    throw new InputError(`${name} must be a dense { rows, cols, data } in a typed array of floats`);
  }
  const { rows, cols, data, low, field } = matrix;
  const needed = rows * cols * partsOf(field);
  let largest = 0;
  for (const values of low ? [data, low] : [data]) {
    if (!isFloatArray(values) || values.length !== needed) {
      const part = values === data ? "data" : "low";
      throw new InputError(`${name} is ${rows}×${cols}, so ${name}.${part} needs ${needed} floats`);
    }
    for (let k = 0; k < needed; k++) {
      const size = Math.abs(values[k]);
      if (size <= largest) continue;
      if (!Number.isFinite(size)) return Number.NaN;
      largest = size;
    }
  }
  return largest;
}

/** Float64 in the field of these matrices. */
export function plainArithmetic(...matrices: DenseMatrix[]): Arithmetic {
  return matrices.some(({ field }) => field === "complex") ? complex(float64) : float64;
}

/** The arithmetic that holds these matrices: float64, or double-double if one has low words. */
export function ownArithmetic(...matrices: DenseMatrix[]): Arithmetic {
  const plain = plainArithmetic(...matrices);
  if (!matrices.some(({ low }) => low)) return plain;
  return plain.field === "complex" ? complex(doubleDouble) : doubleDouble;
}

/** The arithmetic in which differences of these matrices' products are formed. */
export function measuringArithmetic(
  { precise }: MeasureOptions,
  ...matrices: DenseMatrix[]
): Arithmetic {
  const own = ownArithmetic(...matrices);
  return precise || matrices.some(({ low }) => low) ? doubled(own) : own;
}
