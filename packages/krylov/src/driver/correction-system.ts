import { type Block, type Operator, type Space, scaleBy, unitScale } from "@orthoblock/core";
import type { Combination } from "./approximation.js";
import { largest, normsOf, scaleColumns, setProduct } from "./columns.js";
import type { CycleOperator } from "./cycle.js";
import type { LinearMap, Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";
import type { Workspace } from "./workspace.js";

/**
 * A·d = r as a cycle sees it: preconditioned, in the cycle's precision, and with both sides scaled by
 * powers of two, which round nothing and keep a skeleton's squares from overflow and underflow.
 */
export class CorrectionSystem implements CycleOperator {
  /** Fixed at the first product. */
  scale: number | undefined;
  /** The norms of the start vectors, where they are known. */
  startNorms: number[] | undefined;
  private startScales: number[] = [];

  /** @param space - In the precision of the cycle. */
  constructor(
    readonly space: Space,
    private readonly system: LinearSystem,
    private readonly workspace: Workspace,
  ) {}

  readonly apply: LinearMap = (X, Y) => this.product(this.system.right, X, Y);
  readonly applyRest: LinearMap = (X, Y) => this.product(undefined, X, Y);
  readonly precondition: LinearMap = (X, Y) => this.applyRight(X, Y);

  /** Where the start vectors for the residuals `R` are. In their own precision that is `R`. */
  startFor(R: Block): Block {
    return this.ownsArithmeticOf(R) ? R : this.workspace.columns(this.space, "start", R.cols);
  }

  /** Makes start vectors of `R`, and returns the factor by which `left` has changed each norm. */
  *begin(R: Block, norms: readonly number[]): Steps<number[]> {
    const { space } = this;
    const { left } = this.system;
    const start = this.startFor(R);
    // Scaled before it is rounded, a residual of any size fits a lower precision.
    const scales = norms.map((norm) => unitScale(R.arithmetic, norm));
    this.startScales = scales;
    this.startNorms = norms.map((norm, j) => norm * scales[j]);
    scaleColumns(space, R, scales);
    if (start !== R) space.copy(start, R);
    if (!left) return norms.map(() => 1);

    const spare = this.spare(R.cols);
    yield { operator: left, X: start, Y: spare };
    space.copy(start, spare);
    const preconditioned = normsOf(space, start);
    const again = preconditioned.map((norm) => unitScale(space.arithmetic, norm));
    scaleColumns(space, start, again);
    this.startScales = scales.map((scale, j) => scale * again[j]);
    this.startNorms = preconditioned.map((norm, j) => norm * again[j]);
    return preconditioned.map((norm, j) => norm / (norms[j] * scales[j]));
  }

  /** Notes that a resumed cycle has scaled its start once more. */
  rescale(factor: number): void {
    this.startNorms = undefined;
    this.startScales = this.startScales.map((scale) => scale * factor);
  }

  /** Writes to `D` the correction of x that a combination stands for. */
  *correction({ Z, y, preconditioned }: Combination, D: Block): Steps {
    const { space } = this;
    const right = preconditioned ? undefined : this.system.right;
    // Summed apart from x, the correction costs x one rounding and not one for each column.
    let sum = right || !this.ownsArithmeticOf(D) ? this.spare(D.cols) : D;
    setProduct(space, sum, Z, y);
    if (right) {
      const image = this.ownsArithmeticOf(D) ? D : this.workspace.columns(space, "image", D.cols);
      yield { operator: right, X: sum, Y: image };
      sum = image;
    }
    if (sum !== D) space.copy(D, sum);
    const factors = this.startScales.map((scale) => (this.scale ?? 1) / scale);
    scaleColumns(space, D, factors);
  }

  private ownsArithmeticOf(X: Block): boolean {
    return X.arithmetic === this.space.arithmetic;
  }

  private spare(count: number): Block {
    return this.workspace.columns(this.space, "spare", count);
  }

  private *applyRight(X: Block, Y: Block): Steps {
    if (this.system.right) yield { operator: this.system.right, X, Y };
    else this.space.copy(Y, X);
  }

  private *product(right: Operator | undefined, X: Block, Y: Block): Steps {
    const { space, system } = this;
    const factors = [right, system.A, system.left].filter((factor) => factor !== undefined);
    let source = X;
    for (const [k, operator] of factors.entries()) {
      // Targets alternate so that the last is Y.
      const target = (factors.length - k) % 2 === 1 ? Y : this.spare(Y.cols);
      yield { operator, X: source, Y: target };
      source = target;
    }
    this.scale ??= unitScale(space.arithmetic, largest(normsOf(space, Y)));
    scaleBy(space, Y, this.scale);
  }
}
