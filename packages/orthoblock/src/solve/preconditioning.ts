import {
  type Arithmetic,
  type Block,
  InputError,
  type Operator,
  type Preconditioner,
  type Space,
} from "@orthoblock/core";
import type { Workspace } from "@orthoblock/krylov";
import { identity, preconditionerNamed } from "@orthoblock/preconditioners";
import type { CommonOptions } from "../setting.js";
import { BuiltRecipe, type Side } from "./built-recipe.js";
import type { OperatorFunction } from "./function-operator.js";
import { type CheckedOperator, loadOperator, type OperatorInput, toOperator } from "./operators.js";

export type { Side };

export interface Sides<T> {
  readonly left?: T;
  readonly right?: T;
}

/** An id, a recipe, M⁻¹ itself as a matrix or a function, or one of those two for each side. */
export type PreconditionerInput<Map = OperatorFunction> =
  string | Preconditioner | OperatorInput<Map> | Sides<OperatorInput<Map>>;

/** A recipe with its side, or the operators themselves. */
export type Preconditioning =
  { readonly recipe: Preconditioner; readonly side: Side } | Sides<CheckedOperator>;

/** What a solver gets, and what a recipe has made. */
export interface LoadedPreconditioning
  extends Sides<Operator>,
    Partial<Pick<BuiltRecipe, "refresh" | "rememberPattern">> {
  readonly name?: string;
}

function isSides(input: object): input is Sides<OperatorInput> {
  return "left" in input || "right" in input;
}

export function toPreconditioning(
  input: PreconditionerInput = "none",
  side: Side | undefined,
  options: CommonOptions,
): Preconditioning {
  if (typeof input === "string") {
    const recipe = preconditionerNamed(input);
    return recipe.id === identity.id ? {} : { recipe, side: side ?? "right" };
  }
  if (typeof input === "object" && input !== null) {
    if ("build" in input) return { recipe: input, side: side ?? "right" };
    if (isSides(input)) {
      if (side && side !== "split") {
        throw new InputError(`a preconditioner { left, right } is split, but side is "${side}"`);
      }
      const { left, right } = input;
      return {
        left: left && toOperator(left, "left", options),
        right: right && toOperator(right, "right", options),
      };
    }
  }
  if (side === "split") {
    throw new InputError("a split preconditioner of your own must be given as { left, right }");
  }
  return { [side ?? "right"]: toOperator(input, side ?? "right", options) };
}

/** Prepares the preconditioner in the precision of `space`, and later in any other that is asked for. */
export function loadPreconditioning(
  space: Space,
  M: Preconditioning,
  source: CheckedOperator,
): LoadedPreconditioning {
  if ("recipe" in M) return new BuiltRecipe(space, M.recipe, M.side, source);
  return {
    left: M.left && loadOperator(space, M.left, "left"),
    right: M.right && loadOperator(space, M.right, "right"),
  };
}

/** The same preconditioner, applied in `arithmetic` whatever the precision of its operands. */
export function roundedTo(
  arithmetic: Arithmetic,
  M: LoadedPreconditioning,
  space: Space,
  workspace: Workspace,
): Sides<Operator> {
  const view = space.withArithmetic(arithmetic);
  const rounded = (operator: Operator): Operator => ({
    apply(X: Block, Y: Block): void {
      const source = workspace.columns(view, "rounded source", X.cols);
      const image = workspace.columns(view, "rounded image", X.cols);
      space.copy(source, X);
      operator.apply(source, image);
      space.copy(Y, image);
    },
  });
  return { left: M.left && rounded(M.left), right: M.right && rounded(M.right) };
}
