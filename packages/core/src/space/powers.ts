import { InputError } from "../errors.js";
import { Small } from "../small/small.js";
import type { Block } from "./block.js";
import { scaleBy } from "./helpers.js";
import type { Operator, Recurrence, Space, Term } from "./space.js";

/** The columns before vᵢ₊₁ that a term subtracts. */
function lookBack({ beta, delta }: Term): number {
  return delta !== 0 ? 2 : beta.re !== 0 || beta.im !== 0 ? 1 : 0;
}

/** Throws unless `recurrence` can fill the last columns of `V`. @internal */
export function checkPowers(V: Block, recurrence: Recurrence): void {
  if (recurrence.length === 0) return;
  const needed = recurrence.length + Math.max(1, lookBack(recurrence[0]));
  if (V.cols < needed) {
    throw new InputError(`powers: this recurrence needs ${needed} columns, got ${V.cols}`);
  }
  for (const [i, { beta, gamma }] of recurrence.entries()) {
    if (gamma === 0) throw new InputError(`powers: term ${i} divides by γ = 0`);
    if (beta.im !== 0 && V.arithmetic.field === "real") {
      throw new InputError(`powers: term ${i} has a complex shift, but the vectors are real`);
    }
  }
}

/**
 * Turns column `k` of `V` from A·vᵢ into vᵢ₊₁. It is row-local, so it joins the product's pass.
 * @internal
 */
export function finishTerm(space: Space, V: Block, k: number, term: Term): void {
  const { from, divide, one } = V.arithmetic;
  const single = (entry: ReturnType<typeof from>): Small =>
    Small.of(V.arithmetic, 1, 1, () => entry);
  const shift = single(from(term.beta.re, term.beta.im));
  const count = lookBack(term);
  if (count > 0) {
    const C = count === 2 ? single(from(term.delta)).above(shift) : shift;
    space.subtractProduct(V.column(k), V.slice(k - count, k), C);
  }
  if (term.gamma !== 1) space.scale(V.column(k), single(divide(one, from(term.gamma))));
}

/** `Operator.powers` from single products, for any operator. @internal */
export function powersByProducts(
  space: Space,
  A: Operator,
  V: Block,
  recurrence: Recurrence,
  scale: number = 1,
): void {
  checkPowers(V, recurrence);
  for (const [i, term] of recurrence.entries()) {
    const k = V.cols - recurrence.length + i;
    A.apply(V.column(k - 1), V.column(k));
    scaleBy(space, V.column(k), scale);
    finishTerm(space, V, k, term);
  }
}

/** The operator's own `powers` if it has one, and otherwise one product after the other. */
export function matrixPowers(
  space: Space,
  A: Operator,
  V: Block,
  recurrence: Recurrence,
  scale: number = 1,
): void {
  if (A.powers) A.powers(V, recurrence, scale);
  else powersByProducts(space, A, V, recurrence, scale);
}
