import {
  addProduct,
  type Block,
  type DenseMatrix,
  InputError,
  inner,
  isCsr,
  loadBlock,
  Small,
  type Space,
  sibling,
} from "@orthoblock/core";
import { checkFinite } from "./input/finite.js";
import { type DenseLike, isList, type MatrixInput, toColumns, toMatrix } from "./input/matrix.js";
import { checkKeys, checkType } from "./input/options.js";
import type { ArrayOf, Precision } from "./precisions.js";
import { readResult, smallResult } from "./results.js";
import { type CommonOptions, settingOf } from "./setting.js";
import { closing, openSpace } from "./spaces.js";

export interface MultiplyOptions<P extends Precision = Precision>
  extends Pick<CommonOptions<P>, "backend" | "threads" | "precision"> {
  /** Multiplies by Aᴴ, the conjugate transpose. */
  readonly adjoint?: boolean;
}

function productIn(
  range: Space,
  A: ReturnType<typeof toMatrix>,
  X: DenseLike,
  adjoint: boolean,
): DenseMatrix {
  const filled = (space: Space, fill: (Y: Block) => void): DenseMatrix => {
    const Y = space.allocate(X.cols);
    fill(Y);
    return readResult(space, Y);
  };
  if (isCsr(A)) {
    const domain = sibling(range, A.cols);
    const product = range.sparseProduct(A, domain);
    return adjoint
      ? filled(domain, (Y) => product.applyAdjoint?.(loadBlock(range, X), Y))
      : filled(range, (Y) => product.apply(loadBlock(domain, X), Y));
  }
  const columns = loadBlock(range, A);
  if (adjoint) return smallResult(range.reduce(inner(columns, loadBlock(range, X)))[0]);
  return filled(range, (Y) => {
    range.clear(Y);
    addProduct(range, Y, columns, Small.from(range.arithmetic, X));
  });
}

/**
 * A·x for a sparse or dense A of any shape. If A is complex, the result holds real and imaginary parts
 * in turn.
 *
 * @throws InputError for malformed input, sizes that do not fit, or an entry that is not finite.
 * @example
 * import { multiply } from "orthoblock";
 * multiply([[4, 1], [2, 5]], [1, 2]); // (6, 12)
 */
export function multiply<P extends Precision = "float64">(
  A: MatrixInput,
  x: ArrayLike<number>,
  options?: MultiplyOptions<P>,
): ArrayOf<P>;
/** A·X for a dense X, as a dense matrix. */
export function multiply<P extends Precision = "float64">(
  A: MatrixInput,
  X: MatrixInput,
  options?: MultiplyOptions<P>,
): DenseMatrix<ArrayOf<P>>;
export function multiply(
  matrix: MatrixInput,
  input: ArrayLike<number> | MatrixInput,
  options: MultiplyOptions = {},
): DenseMatrix | DenseMatrix["data"] {
  checkKeys(options, ["backend", "threads", "precision", "adjoint"]);
  const { adjoint = false } = options;
  checkType("adjoint", adjoint, "boolean");
  const [A, X] = [toMatrix(matrix, "A"), toColumns(input, "X")];
  const [needed, what] = adjoint ? [A.rows, "rows"] : [A.cols, "columns"];
  if (X.rows !== needed) throw new InputError(`X has ${X.rows} rows, but A has ${needed} ${what}`);
  const setting = settingOf(options, A.field, X.field);
  checkFinite(A, "A", setting.arithmetic);
  checkFinite(X, "X", setting.arithmetic);
  const Y = closing(openSpace(A.rows, setting), (range) => productIn(range, A, X, adjoint));
  return isList(input) && !isList(input[0]) ? Y.data : Y;
}
