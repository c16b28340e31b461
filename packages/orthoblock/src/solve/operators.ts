import {
  addProduct,
  type CsrLike,
  InputError,
  isCsr,
  loadBlock,
  type Operator,
  readBlock,
  type Space,
} from "@orthoblock/core";
import { perArithmetic } from "@orthoblock/krylov";
import { checkFinite } from "../input/finite.js";
import { type DenseLike, type MatrixInput, toMatrix } from "../input/matrix.js";
import type { CommonOptions } from "../setting.js";
import { FunctionOperator, nameOf, type OperatorFunction, type Role } from "./function-operator.js";

export type OperatorInput<Map = OperatorFunction> = MatrixInput | Map;

/** An operator whose form has been checked. */
export type CheckedOperator = DenseLike | CsrLike | OperatorFunction;

/** A rank's rows are not square, and are checked when the space knows the number of all rows. */
export function toOperator(
  input: OperatorInput,
  role: Role,
  { ranks }: CommonOptions,
): CheckedOperator {
  if (typeof input === "function") return input;
  const name = nameOf(role);
  const matrix = toMatrix(input, name);
  if (matrix.rows === matrix.cols || ranks) return matrix;
  const advice = role === "A" ? "; lstsq takes any shape" : "";
  throw new InputError(`${name} must be square, but it is ${matrix.rows}×${matrix.cols}${advice}`);
}

function denseOperator(space: Space, matrix: DenseLike): Operator {
  const A = loadBlock(space, matrix);
  return {
    apply(X, Y): void {
      const coefficients = readBlock(space, X);
      space.clear(Y);
      addProduct(space, Y, A, coefficients);
    },
  };
}

export function checkSize(space: Space, { rows, cols }: DenseLike | CsrLike, name: string): void {
  if (rows !== space.share.rows) {
    throw new InputError(`b has ${space.share.rows} entries, but ${name} has ${rows} rows`);
  }
  if (cols !== space.rows) {
    throw new InputError(`the ranks hold ${space.rows} rows, but ${name} has ${cols} columns`);
  }
}

/**
 * Brings an operator into a space, refusing entries that are not finite. A matrix gets one copy for
 * each precision that it is applied in; the first is made now, in that of `space`.
 */
export function loadOperator(space: Space, operator: CheckedOperator, role: Role): Operator {
  if (typeof operator === "function") return new FunctionOperator(space, operator, role);
  const name = nameOf(role);
  checkSize(space, operator, name);
  const load = (view: Space): Operator => {
    checkFinite(operator, name, view.arithmetic);
    return isCsr(operator) ? view.sparseProduct(operator) : denseOperator(view, operator);
  };
  const first = load(space);
  return perArithmetic(space, (view) =>
    view.arithmetic === space.arithmetic ? first : load(view),
  );
}
