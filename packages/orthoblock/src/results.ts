// The plain arrays that calls return.
import {
  type Arithmetic,
  allocateArray,
  type Block,
  type DenseMatrix,
  type FloatArray,
  float64,
  isCsr,
  partsOf,
  readBlock,
  type Small,
  type Space,
} from "@orthoblock/core";
import { float32 } from "@orthoblock/precision";

export function arrayTypeOf({
  unitRoundoff,
}: Arithmetic): Float32ArrayConstructor | Float64ArrayConstructor {
  return unitRoundoff >= float32.unitRoundoff ? Float32Array : Float64Array;
}

function hasLowWords({ unitRoundoff }: Arithmetic): boolean {
  return unitRoundoff < float64.unitRoundoff;
}

/** A zero matrix in the narrowest typed arrays that hold the arithmetic's numbers. */
export function newResult(arithmetic: Arithmetic, rows: number, cols: number): DenseMatrix {
  const { field } = arithmetic;
  const length = rows * cols * partsOf(field);
  const zeros = (): FloatArray =>
    allocateArray<FloatArray>(arrayTypeOf(arithmetic), length, `a ${rows}×${cols} result`);
  return {
    rows,
    cols,
    data: zeros(),
    ...(field === "complex" && { field }),
    ...(hasLowWords(arithmetic) && { low: zeros() }),
  };
}

/** Whether `matrix` has the arrays that a result in this arithmetic has. */
export function canHold(matrix: object, arithmetic: Arithmetic): matrix is DenseMatrix {
  const { data, low } = matrix as Partial<DenseMatrix>;
  const Type = arrayTypeOf(arithmetic);
  const lowFits = hasLowWords(arithmetic) ? low instanceof Type : low === undefined;
  return !isCsr(matrix) && data instanceof Type && lowFits;
}

/** Copies a block out, by default into ordinary new arrays. */
export function readResult(
  space: Space,
  X: Block,
  result: DenseMatrix = newResult(space.arithmetic, space.share.rows, X.cols),
): DenseMatrix {
  const { first, rows } = space.share;
  space.read(X, result.data);
  for (let j = 0; result.low && j < X.cols; j++) {
    const { low = [] } = readBlock(space, X.column(j)).part(first, 0, rows, 1).toDense();
    result.low.set(low, j * low.length);
  }
  return result;
}

/** Copies a small matrix out into ordinary arrays. */
export function smallResult(M: Small): DenseMatrix {
  const result = newResult(M.arithmetic, M.rows, M.cols);
  M.writeTo(result.data);
  result.low?.set(M.toDense().low ?? []);
  return result;
}
