import { type Arithmetic, InputError, type Recurrence, type Small } from "@orthoblock/core";
import { sideBySide } from "../arnoldi/recovery.js";
import { type Eigenvalue, eigenvalues } from "../eigen/index.js";
import { type Basis, monomial } from "./bases.js";
import { defaultConditionLimit, estimateStep } from "./step-estimate.js";

export interface StepOptions {
  /** s: the vectors in a block. Without it the step is estimated from the Ritz values. */
  readonly step?: number;
  readonly basis: Basis;
  /** Whether a block is cut, and the step shortened, where the basis becomes ill conditioned. */
  readonly adaptive: boolean;
  /** Ω: the condition number at which that happens; 0.1/√u by default. */
  readonly conditionLimit?: number;
  /** How many Ritz values to wait for, or the values themselves; by default as many as the basis asks. */
  readonly ritzValues?: number | readonly Eigenvalue[];
}

/** The monomial step that is safe for most matrices. */
const WARM_UP_STEP: number = 5;
/** Ritz values for the step's estimate, as in Ernstbrunner and Gansterer (2025). */
const ESTIMATE_RITZ_VALUES: number = 100;

/**
 * Chooses the width and the polynomials of each block, across restarts. Until H is large enough for
 * its Ritz values, blocks are monomial: short ones, or single Arnoldi steps if nothing would cut them.
 */
export class StepPlan {
  /** Infinite for a fixed step. */
  readonly conditionLimit: number;
  private readonly wanted: number;
  private ritz: readonly Eigenvalue[] | undefined;
  private longest: number;
  private step: number;
  private blocks: number = 0;
  private wasCut: boolean = false;
  private terms: Recurrence = [];

  /** @param restart - The most vectors in a cycle. */
  constructor(
    readonly arithmetic: Arithmetic,
    private readonly options: StepOptions,
    private readonly restart: number,
  ) {
    const { step, basis, adaptive, ritzValues } = options;
    const { conditionLimit = defaultConditionLimit(arithmetic) } = options;
    if (!(conditionLimit >= 1)) {
      throw new InputError(`conditionLimit must be at least 1, got ${conditionLimit}`);
    }
    this.conditionLimit = adaptive ? conditionLimit : Number.POSITIVE_INFINITY;
    const usual = step === undefined ? ESTIMATE_RITZ_VALUES : step * basis.ritzPerStep;
    this.wanted = Math.min(typeof ritzValues === "number" ? ritzValues : usual, restart);
    this.step = this.longest = adaptive ? Math.min(step ?? restart, WARM_UP_STEP) : 1;
    if (typeof ritzValues === "object") this.adopt(ritzValues);
    else if (usual === 0) this.adopt([]);
  }

  /** The terms of the next block, at most `room` of them. */
  next(room: number): Recurrence {
    const { basis } = this.options;
    const width = Math.min(this.step, room);
    if (!this.ritz) return monomial.recurrence(width, [], this.arithmetic.field);
    const first = (this.blocks++ % (basis.blocks ?? 1)) * this.step;
    return this.terms.slice(first, first + width);
  }

  /** Takes the Ritz values from the finished columns of H, once they are enough. */
  observe(H: readonly Small[]): void {
    const { wanted } = this;
    if (this.ritz || H.length < wanted) return;
    const square = sideBySide(H[0].arithmetic, wanted, H.slice(0, wanted));
    if (square.isFinite()) this.adopt(eigenvalues(square));
  }

  /** Notes that only `kept` vectors of a block were of use. */
  cut(kept: number): void {
    this.step = Math.min(this.step, kept || Math.ceil(this.step / 2));
    this.blocks = 0;
    this.wasCut = true;
  }

  /**
   * In the paper the step never grows back. Here it grows by one after each cycle without a cut, so
   * that one bad start vector does not slow the whole solve.
   */
  restarted(): void {
    if (!this.wasCut) this.step = Math.min(this.step + 1, this.longest);
    this.blocks = 0;
    this.wasCut = false;
  }

  private adopt(ritz: readonly Eigenvalue[]): void {
    const { arithmetic, options } = this;
    const { basis, conditionLimit = defaultConditionLimit(arithmetic) } = options;
    const { step = estimateStep(arithmetic, ritz, conditionLimit) } = options;
    this.ritz = ritz;
    this.step = this.longest = Math.min(step, this.restart);
    this.terms = basis.recurrence(this.step * (basis.blocks ?? 1), ritz, arithmetic.field);
  }
}
