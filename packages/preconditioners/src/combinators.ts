// Preconditioners that change the matrix for an inner one, and undo the change around it.
import { type CsrMatrix, InputError, type Preconditioner } from "@orthoblock/core";
import {
  balancing,
  type EquilibrationOptions,
  equilibration,
  maximumProductMatching,
  nestedDissection,
  type Ordering,
  reverseCuthillMcKee,
} from "@orthoblock/sparse";
import { definePreconditioner } from "./define.js";
import { checkOption, checkPreconditioner, withDefaults } from "./options.js";
import { type Transformation, transformed, undoing } from "./transformation.js";

export interface MatchingOptions {
  /** Whether to scale too, so that the diagonal is 1 and no entry is larger; true by default. */
  readonly scale?: boolean;
}

const NAMED_ORDERINGS: ReadonlyMap<Ordering, readonly [prefix: string, step: string]> = new Map([
  [reverseCuthillMcKee, ["rcm", "reverse Cuthill-McKee ordering"]],
  [nestedDissection, ["dissected", "nested dissection"]],
]);

/** @param step - What `transform` does, as in "after equilibration". */
function after(
  prefix: string,
  step: string,
  inner: Preconditioner,
  transform: (A: CsrMatrix) => Transformation,
): Preconditioner {
  checkPreconditioner("the inner preconditioner", inner);
  const id = `${prefix}-${inner.id}`;
  const facts = { summary: `${inner.id} after ${step}` };
  return definePreconditioner({ id, facts }, (space, A) => {
    const transformation = transform(A);
    const B = transformed(A, transformation);
    const inverse = undoing(space, id, transformation, () => inner.build(space, B));
    return { ...inverse, method: inverse.method && `${prefix}-${inverse.method}` };
  });
}

/** `inner` on A with its rows and columns scaled to unit norm. */
export function equilibrated(
  inner: Preconditioner,
  options: EquilibrationOptions = {},
): Preconditioner {
  const settings = withDefaults<EquilibrationOptions>(options, {
    sides: undefined,
    norm: undefined,
  });
  return after("equilibrated", "equilibration", inner, (A) => ({
    scaling: equilibration(A, settings),
  }));
}

/** `inner` on D·A·D⁻¹, whose rows have about the norms of its columns. */
export function balanced(inner: Preconditioner): Preconditioner {
  return after("balanced", "balancing", inner, (A) => ({ scaling: balancing(A) }));
}

/** `inner` on A with rows and columns in one new order; reverse Cuthill-McKee by default. */
export function reordered(
  inner: Preconditioner,
  ordering: Ordering = reverseCuthillMcKee,
): Preconditioner {
  checkOption("ordering", ordering, typeof ordering === "function", "a function");
  const [prefix, step] = NAMED_ORDERINGS.get(ordering) ?? ["reordered", "reordering"];
  return after(prefix, step, inner, (A) => {
    const order = Int32Array.from(ordering(A));
    return { rowOrder: order, colOrder: order };
  });
}

/** `inner` on A with the columns in the order that maximizes the product of the diagonal. */
export function matched(inner: Preconditioner, options: MatchingOptions = {}): Preconditioner {
  const { scale } = withDefaults(options, { scale: true });
  checkOption("scale", scale, typeof scale === "boolean", "true or false");
  return after("matched", "a matching that puts large entries on the diagonal", inner, (A) => {
    const { colOrder, scaling } = maximumProductMatching(A);
    if (!scale) return { colOrder };
    if (scaling) return { colOrder, scaling };
    throw new InputError("the matching's scaling overflows float64; set scale to false");
  });
}
