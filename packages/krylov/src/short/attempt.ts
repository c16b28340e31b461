import {
  type Arithmetic,
  type Block,
  float64,
  gram,
  norms,
  type Scalar,
  Small,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";
import { addBlock, inFieldOf } from "../driver/columns.js";
import type { Job } from "../driver/job.js";
import type { Accuracy } from "../driver/outcome.js";
import type { Steps } from "../driver/steps.js";
import { attemptIsOver } from "../judge/converge.js";
import type { ScaledSystem } from "./scaled-system.js";

/** The true residual is looked at after this many iterations, and whenever they have doubled. */
const FIRST_CHECK: number = 100;
/** Also where the estimate has risen by this factor from a low that is not yet secured. */
const RELAPSE: number = 16;
/** A true residual this many times its estimate has left the recurrence behind. */
const DRIFT: number = 8;

/**
 * One run of a short recurrence on A·d = r, where r is the true residual scaled to a norm near 1.
 * Summed apart from x, the correction d costs x one rounding and not one for each iteration.
 */
export class Attempt {
  readonly space: Space;
  /** Of the inner products and the coefficients. It has the range for the squares of any block. */
  readonly scalars: Arithmetic;
  /** The recurrence adds its corrections to this. */
  readonly d: Block;
  /** The latest estimate of the relative residual. */
  estimate: number;
  /** The true accuracy of each iterate, if the option `trace` is set. */
  readonly trace: Accuracy[] = [];
  private readonly start: number;
  private readonly startScale: number;
  private iterations: number = 0;
  private nextCheck: number = FIRST_CHECK;
  /** The least estimate since the true residual was measured. */
  private least: number = Infinity;
  private normOfX: number = 0;

  constructor(
    private readonly job: Job,
    readonly system: ScaledSystem,
  ) {
    const { space, iterates } = job;
    const [{ residual, normOfB }] = iterates.open;
    const isCoarse = space.arithmetic.unitRoundoff > float64.unitRoundoff;
    this.space = space;
    this.scalars = isCoarse ? inFieldOf(space, float64) : space.arithmetic;
    this.start = this.estimate = residual;
    this.startScale = unitScale(space.arithmetic, residual * normOfB);
    this.d = this.zeros("correction", 1);
  }

  /** Cleared columns, which the next attempt uses again. */
  zeros(name: string, count: number): Block {
    const block = this.job.workspace.columns(this.space, `recurrence's ${name}`, count);
    this.space.clear(block);
    return block;
  }

  /** Writes the right-hand side to `r`. */
  begin(r: Block): void {
    this.space.copy(r, this.job.iterates.residuals);
    scaleBy(this.space, r, this.startScale);
  }

  /** y ← y − factor·x */
  subtract(y: Block, factor: Scalar, x: Block): void {
    this.space.subtractProduct(y, x, this.coefficient(factor));
  }

  /** y ← y + factor·x */
  add(y: Block, factor: Scalar, x: Block): void {
    this.subtract(y, this.scalars.negate(factor), x);
  }

  /** y ← factor·y */
  scale(y: Block, factor: Scalar): void {
    this.space.scale(y, this.coefficient(factor));
  }

  /** VᴴV, in one reduction. That also brings ‖x‖, if the stopping rule needs it. */
  gram(V: Block): Small {
    const { space, job } = this;
    if (!job.iterates.toleranceNeedsNormOfX) return space.reduce(gram(V, this.scalars))[0];
    const x = this.copyOfCorrection();
    addBlock(space, x, job.iterates.open[0].latest);
    const [G, ofX] = space.reduce(gram(V, this.scalars), norms(x));
    this.normOfX = ofX.magnitude(0, 0);
    return G;
  }

  /** Whether the attempt would end if the recurrence's residual had this norm. */
  wouldEnd(norm: number): boolean {
    const { judge, iterates } = this.job;
    const tolerance = iterates.tolerance(iterates.open[0], this.normOfX);
    return attemptIsOver(judge, this.relative(norm), { start: this.start, tolerance });
  }

  /** Counts an iteration that leaves a residual of this norm, and says whether the attempt is over. */
  *report(norm: number): Steps<boolean> {
    const { judge, iterates, settings } = this.job;
    const [standing] = judge.all;
    const estimate = this.relative(norm);
    judge.note(estimate);
    this.estimate = estimate;
    if (settings.trace)
      this.trace.push(...(yield* iterates.accuraciesIfCorrected(this.copyOfCorrection())));
    if (this.wouldEnd(norm)) return true;

    // On a singular matrix, or below the attainable accuracy, later iterates may be far worse.
    this.least = Math.min(this.least, estimate);
    const relapsed = estimate > RELAPSE * this.least && RELAPSE * estimate < standing.best.residual;
    const isDue = ++this.iterations >= this.nextCheck;
    if (!(relapsed || isDue)) return false;
    if (isDue) this.nextCheck *= 2;
    this.least = Infinity;
    this.commit();
    yield* judge.verify();
    return standing.converged || !(standing.latest.residual <= DRIFT * estimate);
  }

  /** Moves the correction so far into x. */
  commit(): void {
    this.unscale(this.d);
    this.job.iterates.correct(this.d);
    this.space.clear(this.d);
  }

  private copyOfCorrection(): Block {
    const copy = this.job.workspace.columns(this.space, "trial", 1);
    this.space.copy(copy, this.d);
    this.unscale(copy);
    return copy;
  }

  private unscale(d: Block): void {
    scaleBy(this.space, d, this.system.scale / this.startScale);
  }

  private relative(norm: number): number {
    return norm / (this.startScale * this.job.iterates.open[0].normOfB);
  }

  private coefficient(factor: Scalar): Small {
    return Small.of(this.scalars, 1, 1, () => factor).in(this.space.arithmetic);
  }
}
