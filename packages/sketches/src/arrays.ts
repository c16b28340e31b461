// Sketching without a space.
import {
  type Arithmetic,
  type DenseMatrix,
  float64,
  InputError,
  loadBlock,
  partsOf,
  plainSpace,
  type Sketch,
  Small,
  sketchOf,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";

/** Column-major plain numbers, or a small matrix. */
export type Entries = DenseMatrix<ArrayLike<number>> | Small;

function arithmeticOf(M: Entries): Arithmetic {
  if (M instanceof Small) return M.arithmetic;
  const expected = M.rows * M.cols * partsOf(M.field);
  if (M.data.length !== expected) {
    throw new InputError(
      `a ${M.rows}×${M.cols} matrix has ${expected} numbers, got ${M.data.length}`,
    );
  }
  return M.field === "complex" ? complex(float64) : float64;
}

/** `M` in float64, so that a measure adds no rounding of a coarser arithmetic. */
export function inFloat64(M: Entries): Small {
  const arithmetic = arithmeticOf(M).field === "complex" ? complex(float64) : float64;
  if (!(M instanceof Small)) return Small.from(arithmetic, M);
  return M.arithmetic.unitRoundoff > arithmetic.unitRoundoff ? M.in(arithmetic) : M;
}

/** ΘX in plain TypeScript. For SIMD and threads, ask a tuned space for `sketchOf(X, sketch)`. */
export function applySketch(sketch: Sketch, X: Entries): DenseMatrix<Float64Array> {
  const space = plainSpace(X.rows, { arithmetic: arithmeticOf(X) });
  return space.reduce(sketchOf(loadBlock(space, X), sketch))[0].toDense();
}
