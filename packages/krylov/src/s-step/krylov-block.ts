import { type Correction, corrected, type Recurrence, Small } from "@orthoblock/core";
import type { ConditionEstimate } from "./condition-estimate.js";
import { changeOfBasis } from "./recurrence.js";

/** The vectors v₀ … vₛ of one call of the powers kernel, by their coordinates in the basis as it now is. */
export class KrylovBlock {
  /** The coordinates of v₋₁ to vₛ. Those of v₀ are a unit vector only if it was final when it was used. */
  private X: Small;

  /**
   * @param at - The basis column that served as v₀.
   * @param pushed - The coordinates of v₁ to vₛ, and what their push did to earlier columns.
   */
  constructor(
    readonly at: number,
    private readonly recurrence: Recurrence,
    { coefficients, correction }: { coefficients: Small; correction?: Correction },
  ) {
    const { arithmetic, rows } = coefficients;
    const { one, zero } = arithmetic;
    this.X = Small.of(arithmetic, rows, 2, (i, j) => (i === at - 1 + j ? one : zero));
    this.follow(correction);
    this.X = this.X.beside(coefficients);
  }

  get width(): number {
    return this.recurrence.length;
  }

  /** The basis column after its last. */
  get end(): number {
    return this.at + this.width + 1;
  }

  follow(correction: Correction | undefined): void {
    if (!correction) return;
    const { arithmetic, rows, cols } = this.X;
    const change = { from: correction.from, T: correction.T.in(arithmetic) };
    this.X = corrected(this.X, change).resized(rows, cols);
  }

  /** The coordinates of vᵢ. */
  vector(i: number): Small {
    return this.X.part(0, i + 1, this.at + i + 1, 1);
  }

  /** `estimate` with vᵢ, scaled to norm 1, as one more column. */
  extend(estimate: ConditionEstimate, i: number): ConditionEstimate {
    const v = this.vector(i);
    return estimate.extended(v.scaled(v.arithmetic.from(1 / v.norm())));
  }

  /** A·V·source = V·image, for the first `count` products. */
  relations(count: number): [source: Small, image: Small] {
    const { X } = this;
    const B = changeOfBasis(X.arithmetic, this.recurrence.slice(0, count));
    return [X.part(0, 1, X.rows, count), X.resized(X.rows, count + 2).times(B)];
  }
}
