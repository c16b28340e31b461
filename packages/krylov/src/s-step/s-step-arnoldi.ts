import {
  type Arithmetic,
  type Block,
  type Factorization,
  type Muscle,
  type Process,
  type Progress,
  type Sketched,
  Small,
  type Space,
  scaleBy,
} from "@orthoblock/core";
import { type ArnoldiProcess, type Orthogonalization, startProcess } from "../arnoldi/arnoldi.js";
import { HessenbergRecovery, sideBySide } from "../arnoldi/recovery.js";
import { normsOf } from "../driver/columns.js";
import { perform, type Steps } from "../driver/steps.js";
import { monomial } from "./bases.js";
import { ConditionEstimate } from "./condition-estimate.js";
import { KrylovBlock } from "./krylov-block.js";
import type { MatrixPowers } from "./matrix-powers.js";
import type { StepPlan } from "./step-plan.js";

/** For a vector of known norm, or for columns that are finished, with their sketch. It needs no reduction. */
function dividingBy(norm: number, sketched?: Sketched): Muscle {
  return {
    id: "known-norm",
    orthonormal: sketched && "sketch",
    factor(space, X): Factorization {
      scaleBy(space, X, 1 / norm);
      const R = Small.identity(X.arithmetic, X.cols).scaled(X.arithmetic.from(norm));
      return {
        R,
        accepted: X.cols,
        sketched: sketched && { ...sketched, S: sketched.S.resized(sketched.S.rows, X.cols) },
      };
    },
  };
}

/** Whether a vector of this norm leaves the squares of the next one room to grow or shrink. */
function isModerate({ largestFinite, smallestNormal }: Arithmetic, norm: number): boolean {
  return norm <= largestFinite ** 0.25 && norm >= smallestNormal ** 0.25;
}

/**
 * The s-step Arnoldi process on any skeleton and muscle. Each step makes a block of Krylov vectors
 * without a reduction, and pushes it.
 *
 * With C the coordinates of all the vectors that A was applied to, and D those of their images,
 * H = D·C⁻¹. So the error of AV = VH is about u·κ(C), for C with unit columns. An adaptive process
 * holds this condition number, and so that of each block, below the plan's limit: it drops the vectors
 * that would exceed it or that the skeleton rejects, and goes on from the last good one.
 */
export class SStepArnoldi implements ArnoldiProcess {
  brokeDown: boolean;
  /** The vectors that were kept of each finished block. */
  readonly steps: number[] = [];
  private process: Process;
  private readonly recovery: HessenbergRecovery;
  /** Blocks that are not final yet. */
  private pending: KrylovBlock[] = [];
  /** Of the columns of C that belong to finished blocks. */
  private estimate: ConditionEstimate;
  /** Columns of the basis in use. */
  private filled: number = 1;
  /** The column from which the skeleton was last started. */
  private seat: number = 0;

  /**
   * @param basis - Its first column is the start vector.
   * @param startNorm - That vector's norm. Knowing it saves a reduction.
   */
  constructor(
    private readonly space: Space,
    private readonly powers: MatrixPowers,
    private readonly basis: Block,
    private readonly orthogonalization: Orthogonalization,
    private readonly plan: StepPlan,
    startNorm?: number,
  ) {
    // A randomized skeleton divides by the norm of the sketch, and a fine arithmetic by more digits.
    const known =
      startNorm !== undefined &&
      basis.arithmetic.unitRoundoff >= Number.EPSILON / 2 &&
      !orthogonalization.skeleton.defaultSketch;
    this.process = this.startSkeleton(
      known ? dividingBy(startNorm) : orthogonalization.firstMuscle,
    );
    const { coefficients, columns } = this.process.push(1);
    this.recovery = new HessenbergRecovery(coefficients);
    this.estimate = ConditionEstimate.empty(coefficients.arithmetic);
    this.brokeDown = columns === 0;
  }

  get H(): readonly Small[] {
    return this.recovery.H;
  }

  get start(): Small {
    return this.recovery.start;
  }

  get ended(): boolean {
    return this.brokeDown || this.filled === this.basis.cols;
  }

  /** The finished columns as one matrix. */
  matrix(): Small {
    return sideBySide(this.start.arithmetic, this.H.length + 1, this.H);
  }

  /** Θ and the sketch of the final columns, on a randomized skeleton. */
  sketched(): Sketched | undefined {
    return this.process.sketched?.();
  }

  /** `advance`, for operators that answer at once. */
  step(): void {
    perform(this.advance());
  }

  *advance(): Steps {
    const { basis, plan, filled } = this;
    const recurrence = plan.next(basis.cols - filled);
    this.filled += recurrence.length;
    yield* this.powers(basis.slice(Math.max(filled - 2, 0), this.filled), recurrence);
    const pushed = this.process.push(recurrence.length);
    this.follow(pushed);
    const coefficients = pushed.coefficients.in(this.start.arithmetic);
    this.pending.push(new KrylovBlock(filled - 1, recurrence, { ...pushed, coefficients }));

    const sound = pushed.columns === this.filled && !this.findCut(pushed.columns);
    if (sound && !this.ended) {
      while (this.pending[0]?.end <= pushed.final) this.finish(this.pending[0].width);
    } else this.settle();
    if (this.brokeDown && Number.isFinite(plan.conditionLimit)) yield* this.measureRemainder();
    plan.observe(this.H);
  }

  close(): void {
    this.process.close?.();
  }

  /**
   * A skeleton that has lost orthogonality also rejects vectors that are new. A zero at the end of H
   * would then promise the solution, and spoil the cycle's correction. So the remainder is measured.
   */
  private *measureRemainder(): Steps {
    const { space, basis, H } = this;
    const [h, k] = [H.at(-1), H.length];
    if (!h?.isFinite() || h.magnitude(k, 0) !== 0) return;
    const remainder = basis.column(k);
    yield* this.powers(basis.slice(k - 1, k + 1), monomial.recurrence(1, [], h.arithmetic.field));
    space.subtractProduct(remainder, basis.slice(0, k), h.resized(k, 1).in(basis.arithmetic));
    const [norm] = normsOf(space, remainder);
    if (!(norm > Math.sqrt(basis.arithmetic.unitRoundoff) * h.norm())) return;
    scaleBy(space, remainder, 1 / norm);
    h.set(k, 0, h.arithmetic.from(norm));
  }

  private startSkeleton(firstMuscle: Muscle | undefined): Process {
    return startProcess(this.space, this.basis, { ...this.orthogonalization, firstMuscle });
  }

  private follow({ correction }: Progress): void {
    this.recovery.follow(correction);
    for (const block of this.pending) block.follow(correction);
  }

  /** Turns the first `count` products of the oldest block into columns of H. */
  private finish(count: number): void {
    const [block] = this.pending.splice(0, 1);
    if (count === 0) return;
    for (let i = 0; i < count; i++) this.estimate = block.extend(this.estimate, i);
    this.recovery.relate(...block.relations(count));
    this.recovery.finish(block.at + count + 1);
    this.steps.push(count);
  }

  /**
   * The first block that cannot be trusted whole, if the skeleton has accepted `usable` columns, and
   * how many of its products can. A vector that is not finite is no matter of the step.
   */
  private findCut(usable: number): { block: KrylovBlock; kept: number } | undefined {
    const { conditionLimit, arithmetic } = this.plan;
    if (conditionLimit === Number.POSITIVE_INFINITY) return undefined;
    let before = this.estimate;
    for (const block of this.pending) {
      let estimate = before;
      for (let i = 0; i <= block.width; i++) {
        const norm = block.vector(i).norm();
        if (!Number.isFinite(norm)) return undefined;
        const rejected = block.at + i >= usable;
        // Only the product of a vector that was final shows that the Krylov space has ended.
        if (rejected && i <= 1 && block.at === this.seat) return undefined;
        if (rejected) return { block, kept: Math.max(i - 1, 0) };

        [before, estimate] = [estimate, block.extend(estimate, i)];
        if (estimate.condition <= conditionLimit && isModerate(arithmetic, norm)) continue;
        // One product is a plain Arnoldi step, however little of it is new.
        const kept = i === 0 && block.at > this.seat ? 0 : Math.max(i - 1, 1);
        if (kept < block.width) return { block, kept };
      }
    }
    return undefined;
  }

  /** Makes all columns final, and then cuts, breaks down or ends. */
  private settle(): void {
    const flushed = this.process.flush();
    this.follow(flushed);
    const cut = this.findCut(flushed.columns);
    const rejected = !cut && flushed.columns < this.filled;
    // The product that gave a rejected vector still has its column of H.
    const products = cut ? cut.block.at + cut.kept : Math.min(flushed.columns, this.filled - 1);
    while (this.pending.length > 0) {
      const [{ at, width }] = this.pending;
      this.finish(Math.max(0, Math.min(width, products - at)));
    }
    this.brokeDown = rejected;
    if (rejected) this.recovery.finishAtBreakdown(flushed.columns);
    if (cut) this.plan.cut(cut.kept);
    else if (this.ended) return;

    // A skeleton can neither take columns back nor go on after a flush, so a new run of it is given
    // those that stay.
    const keeping = dividingBy(1, this.sketched());
    this.close();
    this.process = this.startSkeleton(keeping);
    [this.seat, this.filled] = [products, products + 1];
    this.brokeDown = this.process.push(this.filled).columns < this.filled;
  }
}
