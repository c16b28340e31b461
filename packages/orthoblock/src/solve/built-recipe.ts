// A preconditioner that a recipe has built, in each precision that it is applied in.
import {
  type ApproximateInverse,
  type Arithmetic,
  type CsrLike,
  InputError,
  isCsr,
  type Operator,
  type Preconditioner,
  type Space,
} from "@orthoblock/core";
import { perArithmetic } from "@orthoblock/krylov";
import { fromDense } from "@orthoblock/sparse";
import { spreadOf } from "../ranks.js";
import type { CheckedOperator } from "./operators.js";

export type Side = "left" | "right" | "split";

function areEqual(x: Int32Array, y: ArrayLike<number>): boolean {
  if (x.length !== y.length) return false;
  for (let k = 0; k < x.length; k++) if (x[k] !== y[k]) return false;
  return true;
}

export class BuiltRecipe {
  readonly left?: Operator;
  readonly right?: Operator;
  private entries: CsrLike;
  /** A copy, since the caller may write the next matrix into the same arrays. */
  private pattern?: readonly Int32Array[];
  private readonly inverses: Map<Arithmetic, ApproximateInverse> = new Map();

  /** It is built now in the precision of `space`, and later in any other that is asked for. */
  constructor(
    private readonly space: Space,
    private readonly recipe: Preconditioner,
    side: Side,
    source: CheckedOperator,
  ) {
    this.entries = this.entriesOf(source);
    const first = this.inverseIn(space);
    if (side === "split" && !first.split) {
      throw new InputError(`${this.name} has no two factors to split; use side "left" or "right"`);
    }
    for (const own of ["left", "right"] as const) {
      if (side !== own && side !== "split") continue;
      this[own] = perArithmetic(space, (view) => {
        const inverse = this.inverseIn(view);
        return side === "split" ? (inverse.split?.[own] as Operator) : inverse;
      });
    }
  }

  get name(): string {
    return this.inverseIn(this.space).method ?? this.recipe.id;
  }

  /** Prepares for `refresh`, which a single solve has no use for. */
  rememberPattern(): void {
    if (!this.inverseIn(this.space).refresh) return;
    this.pattern ??= [this.entries.indptr, this.entries.indices].map(
      (list) => new Int32Array(list),
    );
  }

  /** Gives it new values, if it can take them and their pattern is the old one. */
  refresh(source: CheckedOperator): boolean {
    // Of several inverses, a later one could fail when an earlier one has changed already.
    if (!this.pattern || this.inverses.size > 1) return false;
    const entries = this.entriesOf(source);
    const [indptr, indices] = this.pattern;
    const isAlike = (entries.field ?? "real") === (this.entries.field ?? "real");
    if (!(isAlike && areEqual(indptr, entries.indptr) && areEqual(indices, entries.indices)))
      return false;
    this.inverseIn(this.space).refresh?.(entries);
    this.entries = entries;
    return true;
  }

  private entriesOf(source: CheckedOperator): CsrLike {
    if (typeof source !== "function") return isCsr(source) ? source : fromDense(source);
    throw new InputError(
      `${this.recipe.id} needs the entries of A, which is a function; give preconditionerMatrix, or the preconditioner as a function too`,
    );
  }

  private inverseIn(view: Space): ApproximateInverse {
    const { recipe, entries, inverses } = this;
    const inverse =
      inverses.get(view.arithmetic) ??
      spreadOf(view)?.precondition(recipe, entries) ??
      recipe.build(view, entries);
    inverses.set(view.arithmetic, inverse);
    return inverse;
  }
}
