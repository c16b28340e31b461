import { type Block, type Operator, scaleBy, unitScale } from "@orthoblock/core";
import { normsOf } from "../driver/columns.js";
import type { Job } from "../driver/job.js";
import type { Steps } from "../driver/steps.js";

/** A size is left alone if this power of it is in range. */
const HEADROOM: number = 16;

/**
 * A and M⁻¹ = right·left as a short recurrence sees them. Where their first images are far from norm 1,
 * they are scaled by powers of two, which round nothing and keep the squares in range.
 */
export class ScaledSystem {
  readonly isPreconditioned: boolean;
  private ofA?: number;
  private ofInverse?: number;

  constructor(private readonly job: Job) {
    this.isPreconditioned = Boolean(job.system.left ?? job.system.right);
  }

  /** The factor on A. */
  get scale(): number {
    return this.ofA ?? 1;
  }

  /** y ← A·x */
  *multiply(x: Block, y: Block): Steps {
    yield { operator: this.job.system.A, X: x, Y: y };
    this.ofA ??= this.scaleFor(y);
    scaleBy(this.job.space, y, this.ofA);
  }

  /** z ← M⁻¹·r. Without a preconditioner it does nothing, and the caller takes r for z. */
  *precondition(r: Block, z: Block): Steps {
    if (!this.isPreconditioned) return;
    const { space, system, workspace } = this.job;
    const { left, right } = system;
    if (left && right) {
      const between = workspace.columns(space, "spare", 1);
      yield { operator: left, X: r, Y: between };
      yield { operator: right, X: between, Y: z };
    } else yield { operator: (left ?? right) as Operator, X: r, Y: z };
    this.ofInverse ??= this.scaleFor(z);
    scaleBy(space, z, this.ofInverse);
  }

  private scaleFor(image: Block): number {
    const { space } = this.job;
    const scale = unitScale(space.arithmetic, normsOf(space, image)[0]);
    return Math.max(scale, 1 / scale) ** HEADROOM < space.arithmetic.largestFinite ? 1 : scale;
  }
}
