import {
  type Block,
  norms,
  Small,
  type Space,
  scaleBy,
  subtractApplied,
  unitScale,
} from "@orthoblock/core";
import type { Workspace } from "../driver/workspace.js";
import type { Adjoinable, LeastSquaresProblem, Residual } from "./problem.js";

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
  readonly v: Block;
  /** The rows of u that belong to A and to the damping, both times `factor`. */
  private readonly u: Block;
  private readonly damped?: Block;
  private factor: number;
  private readonly image: Block;
  private readonly spare: Block;

  constructor(
    private readonly problem: LeastSquaresProblem,
    private readonly N: Adjoinable | undefined,
    start: Residual & { readonly x: Block },
    workspace: Workspace,
  ) {
    const { range, domain, damping } = problem;
    const column = (name: string): Block => workspace.columns(domain, name, 1);
    [this.v, this.image, this.spare] = [column("v"), column("image"), column("spare")];
    this.u = workspace.columns(range, "u", 1);
    range.copy(this.u, start.r);
    const scale = unitScale(range.arithmetic, start.norm);
    scaleBy(range, this.u, scale);
    if (damping > 0) {
      this.damped = column("damped");
      domain.copy(this.damped, start.x);
      scaleBy(domain, this.damped, -damping * scale);
    }
    this.beta = start.norm;
    this.factor = start.norm * scale;
    if (N) N.applyAdjoint(start.gradient, this.v);
    else domain.copy(this.v, start.gradient);
    this.normalizeV();
  }

  advance(): void {
    const { N, u, damped, v, image, spare } = this;
    const { range, domain, A, damping } = this.problem;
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
    this.alpha = normOf(domain, this.v);
    this.size = Math.max(this.size, this.alpha);
    const alpha = domain.arithmetic.from(this.alpha);
    if (this.alpha > 0)
      domain.solveRight(
        this.v,
        Small.of(domain.arithmetic, 1, 1, () => alpha),
      );
  }
}
