import {
  InputError,
  isCsr,
  lookUp,
  type Operator,
  type Preconditioner,
  type Space,
} from "@orthoblock/core";
import { fromDense } from "@orthoblock/sparse";
import { methods } from "../methods.js";
import { type CheckedOperator, loadOperator, type OperatorInput, toOperator } from "./operators.js";

/** An id, a recipe, or M⁻¹ itself as a matrix or a function. */
export type PreconditionerInput = string | Preconditioner | OperatorInput;

export type CheckedPreconditioner = Preconditioner | CheckedOperator;

const NAME: string = "the preconditioner";

export function toPreconditioner(
  input: PreconditionerInput = "none",
): CheckedPreconditioner | undefined {
  if (typeof input === "string") {
    const found = lookUp("preconditioner", input, [...methods.preconditioners, { id: "none" }]);
    return "build" in found ? found : undefined;
  }
  return typeof input === "object" && input !== null && "build" in input
    ? input
    : toOperator(input, NAME);
}

export function loadPreconditioner(
  space: Space,
  M: CheckedPreconditioner,
  A: CheckedOperator,
): Operator {
  if (!("build" in M)) return loadOperator(space, M, NAME);
  if (typeof A === "function") {
    throw new InputError(
      `${M.id} needs the entries of A, which is a function; give ${NAME} as a function too`,
    );
  }
  return M.build(space, isCsr(A) ? A : fromDense(A));
}
