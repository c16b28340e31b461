import {
  addProduct,
  type CsrLike,
  InputError,
  isCsr,
  loadBlock,
  type Operator,
  partsOf,
  readBlock,
  type Space,
} from "@orthoblock/core";
import { checkFinite } from "../input/finite.js";
import { checkNumbers, type DenseLike, type MatrixInput, toMatrix } from "../input/matrix.js";

/**
 * A linear map as a synchronous function. It either returns A·x, or writes it to `out`, which comes
 * zeroed, and returns nothing. Both arrays are copies that the next call uses again.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement must fit.
export type OperatorFunction = (x: Float64Array, out: Float64Array) => ArrayLike<number> | void;

export type OperatorInput = MatrixInput | OperatorFunction;

/** An operator whose form has been checked. */
export type CheckedOperator = DenseLike | CsrLike | OperatorFunction;

export function toOperator(input: OperatorInput, name: string): CheckedOperator {
  if (typeof input === "function") return input;
  const matrix = toMatrix(input, name);
  if (matrix.rows === matrix.cols) return matrix;
  const advice = name === "A" ? "; lstsq takes any shape" : "";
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

function functionOperator(space: Space, map: OperatorFunction, name: string): Operator {
  const {
    rows,
    arithmetic: { field },
  } = space;
  const length = rows * partsOf(field);
  const [x, out] = [new Float64Array(length), new Float64Array(length)];
  return {
    apply(X, Y): void {
      for (let j = 0; j < X.cols; j++) {
        space.read(X.column(j), x);
        const data = map(x, out.fill(0)) ?? out;
        if (data instanceof Promise)
          throw new InputError(`${name} returned a promise; it must be synchronous`);
        checkNumbers(data, `${name}(x)`);
        if (data.length !== length) {
          throw new InputError(`${name} returned ${data.length} numbers for a vector of ${length}`);
        }
        space.write(Y.column(j), { rows, cols: 1, data, field });
      }
    },
  };
}

/** Brings an operator into a space, refusing entries that are not finite. */
export function loadOperator(space: Space, operator: CheckedOperator, name: string): Operator {
  if (typeof operator === "function") return functionOperator(space, operator, name);
  if (operator.rows !== space.rows) {
    throw new InputError(`b has ${space.rows} entries, but ${name} has ${operator.rows} rows`);
  }
  checkFinite(operator, name, space.arithmetic);
  return isCsr(operator) ? space.sparseProduct(operator) : denseOperator(space, operator);
}
