import {
  type Arithmetic,
  type Block,
  InputError,
  isCsr,
  type Operator,
  oncePerArithmetic,
  type Preconditioner,
  type Space,
} from "@orthoblock/core";
import { perArithmetic, type Workspace } from "@orthoblock/krylov";
import { identity, preconditionerNamed } from "@orthoblock/preconditioners";
import { fromDense } from "@orthoblock/sparse";
import { spreadOf } from "../ranks.js";
import type { CommonOptions } from "../setting.js";
import type { OperatorFunction } from "./function-operator.js";
import { type CheckedOperator, loadOperator, type OperatorInput, toOperator } from "./operators.js";

export type Side = "left" | "right" | "split";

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
interface LoadedPreconditioning extends Sides<Operator> {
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

function build(
  space: Space,
  recipe: Preconditioner,
  side: Side,
  A: CheckedOperator,
): LoadedPreconditioning {
  if (typeof A === "function") {
    throw new InputError(
      `${recipe.id} needs the entries of A, which is a function; give the preconditioner as a function too`,
    );
  }
  const entries = isCsr(A) ? A : fromDense(A);
  const inverse = spreadOf(space)?.precondition(recipe, entries) ?? recipe.build(space, entries);
  const name = inverse.method ?? recipe.id;
  if (side !== "split") return { name, [side]: inverse };
  if (inverse.split) return { name, ...inverse.split };
  throw new InputError(`${name} has no two factors to split; use side "left" or "right"`);
}

/** Prepares the preconditioner in the precision of `space`, and later in any other that is asked for. */
export function loadPreconditioning(
  space: Space,
  M: Preconditioning,
  A: CheckedOperator,
): LoadedPreconditioning {
  if (!("recipe" in M)) {
    return {
      left: M.left && loadOperator(space, M.left, "left"),
      right: M.right && loadOperator(space, M.right, "right"),
    };
  }
  const builtIn = oncePerArithmetic(space, (view) => build(view, M.recipe, M.side, A));
  const first = builtIn(space.arithmetic);
  const sideOf = (side: "left" | "right"): Operator | undefined =>
    first[side] && perArithmetic(space, (view) => builtIn(view.arithmetic)[side] as Operator);
  return { name: first.name, left: sideOf("left"), right: sideOf("right") };
}

/** The same preconditioner, applied in `arithmetic` whatever the precision of its operands. */
export function roundedTo(
  arithmetic: Arithmetic,
  M: LoadedPreconditioning,
  space: Space,
  workspace: Workspace,
): LoadedPreconditioning {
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
  return { ...M, left: M.left && rounded(M.left), right: M.right && rounded(M.right) };
}
