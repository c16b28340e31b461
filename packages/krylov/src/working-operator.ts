import { type Block, norms, type Operator, type Space, scaleBy, unitScale } from "@orthoblock/core";
import type { LinearSystem } from "./solver.js";

/** ‖x‖₂ as a plain number. One reduction. */
export function normOf(space: Space, x: Block): number {
  return space.reduce(norms(x))[0].magnitude(0, 0);
}

/**
 * scale·left·A·right, the operator whose Krylov space is built. The scale is a power of two, fixed
 * at the first product, that keeps the skeleton's squares from overflow and underflow.
 */
export class WorkingOperator implements Operator {
  private measuredScale: number | undefined;
  private readonly factors: readonly Operator[];

  /** @param spare - One column that products may overwrite. */
  constructor(
    private readonly space: Space,
    { left, A, right }: LinearSystem,
    private readonly spare: Block,
  ) {
    this.factors = [right, A, left].filter((factor) => factor !== undefined);
  }

  get scale(): number {
    return this.measuredScale ?? 1;
  }

  apply(x: Block, y: Block): void {
    const { space, factors } = this;
    let source = x;
    for (const [k, factor] of factors.entries()) {
      // Targets alternate so that the last is y.
      const target = (factors.length - k) % 2 === 1 ? y : this.spare;
      factor.apply(source, target);
      source = target;
    }
    this.measuredScale ??= unitScale(space.arithmetic, normOf(space, y));
    scaleBy(space, y, this.measuredScale);
  }
}
