import {
  type Block,
  norms,
  Small,
  type Space,
  scaleBy,
  subtractApplied,
  unitScale,
} from "@orthoblock/core";
import type { Adjoinable, LeastSquaresProblem, Vectors } from "./problem.js";

/** y ← y + factor·x, for single columns. */
export function addMultiple(space: Space, y: Block, x: Block, factor: number): void {
  space.subtractProduct(
    y,
    x,
    Small.of(y.arithmetic, 1, 1, () => y.arithmetic.from(-factor)),
  );
}

export function normOf(space: Space, x: Block): number {
  return space.reduce(norms(x))[0].magnitude(0, 0);
}

/**
 * The recurrence βu ← Āv − αu, αv ← Āᴴu − βv for Ā = [A; damping·I]·N. Here u is never normalized in
 * a pass of its own, so both products with A share one reading of it.
 *
 * @see Golub and Kahan, "Calculating the singular values and pseudo-inverse of a matrix", 1965.
 */
export class Bidiagonalization {
  alpha: number = 0;
  beta: number;
  /** A lower bound on ‖Ā‖₂. */
  size: number = 0;
  /** The vectors u and damped hold the rows of u that belong to A and to the damping, times this. */
  private factor: number;

  /** @param norm - Of the damped residual, which was just measured. */
  constructor(
    private readonly problem: LeastSquaresProblem,
    private readonly N: Adjoinable | undefined,
    private readonly vectors: Vectors,
    norm: number,
  ) {
    const { range, domain, damping } = problem;
    const { r, x, gradient, u, damped, v } = vectors;
    range.copy(u, r);
    const scale = unitScale(range.arithmetic, norm);
    scaleBy(range, u, scale);
    if (damping > 0) {
      domain.copy(damped, x);
      scaleBy(domain, damped, -damping * scale);
    }
    this.beta = norm;
    this.factor = norm * scale;
    if (N) N.applyAdjoint(gradient, v);
    else domain.copy(v, gradient);
    this.normalizeV();
  }

  advance(): void {
    const { N } = this;
    const { u, v, image, spare } = this.vectors;
    const { range, domain, A, damping } = this.problem;
    const damped = damping > 0 ? this.vectors.damped : undefined;
    // Without it, Āᴴu would have the size of A squared.
    const scale = unitScale(range.arithmetic, this.size);
    const z = N ? spare : v;
    N?.apply(v, z);
    if (damped) {
      scaleBy(domain, damped, this.alpha / this.factor);
      addMultiple(domain, damped, z, -damping);
      scaleBy(domain, damped, scale);
    }
    scaleBy(range, u, this.alpha / this.factor);
    subtractApplied(range, A, z, u); // αu − Āv
    scaleBy(range, u, scale);
    A.applyAdjoint(u, image);
    if (damped) addMultiple(domain, image, damped, damping);
    N?.applyAdjoint(image, spare);

    this.factor = -Math.hypot(normOf(range, u), damped ? normOf(domain, damped) : 0);
    this.beta = -this.factor / scale;
    scaleBy(domain, v, -this.beta);
    if (this.beta > 0) addMultiple(domain, v, N ? spare : image, 1 / this.factor);
    this.normalizeV();
    this.size = Math.max(this.size, this.beta);
  }

  private normalizeV(): void {
    const { domain } = this.problem;
    this.alpha = normOf(domain, this.vectors.v);
    this.size = Math.max(this.size, this.alpha);
    const alpha = domain.arithmetic.from(this.alpha);
    if (this.alpha > 0)
      domain.solveRight(
        this.vectors.v,
        Small.of(domain.arithmetic, 1, 1, () => alpha),
      );
  }
}
