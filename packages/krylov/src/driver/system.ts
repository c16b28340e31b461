import {
  type Arithmetic,
  type Block,
  type CsrLike,
  type Operator,
  oncePerArithmetic,
  type Space,
} from "@orthoblock/core";

/**
 * AX = B in one space. For a solve in several precisions, make the operators with `perArithmetic`.
 */
export interface LinearSystem {
  readonly A: Operator;
  /** A column for each right-hand side. */
  readonly b: Block;
  /** Receives the solution. */
  readonly x: Block;
  /** Whether `x` holds an initial guess. Otherwise the solve starts from zero. */
  readonly guessed?: boolean;
  /** Approximate inverses: the solver works with left·A·right. */
  readonly left?: Operator;
  readonly right?: Operator;
  /** ‖A‖_F. Without it the backward error is bounded by the relative residual. */
  readonly normOfA?: number;
  /** The entries of A, if it is a sparse matrix. */
  readonly entries?: CsrLike;
  /** The view in which to load what is made from them, so that it is freed with A. */
  readonly spaceOfA?: Space;
}

/**
 * An operator on blocks of any arithmetic. It loads one copy of itself for each, when first needed.
 *
 * @example
 * const A = perArithmetic(space, (view) => view.sparseProduct(matrix));
 * @internal
 */
export function perArithmetic(space: Space, load: (space: Space) => Operator): Operator {
  const copies = oncePerArithmetic(space, load);
  const operator: WithCopies = { apply: (X, Y) => copies(X.arithmetic).apply(X, Y), copies };
  return operator;
}

interface WithCopies extends Operator {
  readonly copies?: (arithmetic: Arithmetic) => Operator;
}

/**
 * The operator itself that serves this arithmetic, with all that it offers besides `apply`.
 * @internal
 */
export function copyIn(operator: WithCopies, arithmetic: Arithmetic): Operator {
  return operator.copies ? copyIn(operator.copies(arithmetic), arithmetic) : operator;
}
