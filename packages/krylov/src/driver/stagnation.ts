import type { Arithmetic } from "@orthoblock/core";
import { LEAST_GAIN } from "../judge/judge.js";
import type { CycleResult } from "./cycle.js";
import type { Iterate } from "./iterates.js";
import type { CycleRecord } from "./outcome.js";
import type { SolverSettings } from "./settings.js";

/** A true residual this many times its estimate is more than the rounding of a sound cycle. */
const SHORTFALL: number = 1.01;

interface Trend {
  /** The least preconditioned residual at the start of a cycle. */
  least: number;
  /** What the next must stay below to count as progress. */
  goal: number;
}

/** Tells when further cycles are of no use. */
export class StagnationWatch {
  private readonly trends: Map<Iterate, Trend> = new Map();
  private stalls: number = 0;

  /** @param outer - The arithmetic of x. */
  constructor(
    private readonly outer: Arithmetic,
    private readonly settings: SolverSettings,
  ) {}

  /** Takes the preconditioned residuals before a cycle. True if too many cycles in a row stalled. */
  hasStalled(open: readonly Iterate[], residuals: readonly number[]): boolean {
    const progress = 1 - LEAST_GAIN * this.outer.unitRoundoff;
    const advanced = open.map((iterate, k) => {
      const before = this.trends.get(iterate);
      const least = Math.min(residuals[k], before?.least ?? residuals[k]);
      this.trends.set(iterate, { least, goal: least * progress });
      return !before || residuals[k] < before.goal;
    });
    this.stalls = advanced.includes(true) ? 0 : this.stalls + 1;
    return this.stalls >= this.settings.patience;
  }

  /**
   * A cycle in a precision that is too low for A still gains a little, for ever. So it must halve the
   * residual, or else gain half of the digits that it promised without a breakdown.
   */
  holdToPromise(open: readonly Iterate[], { approximation, fault }: CycleResult): void {
    for (const [k, iterate] of open.entries()) {
      const trend = this.trends.get(iterate);
      const promised = fault ? 0 : Math.min(1, approximation.reductions[k]);
      if (trend) trend.goal *= Math.max(0.5, Math.sqrt(promised));
    }
  }

  /**
   * Whether the last cycles had their full length and were right in expecting no progress. Then the
   * restart length has stalled them, and not their precision.
   */
  foresawStall(cycles: readonly CycleRecord[]): boolean {
    const { patience, restart } = this.settings;
    return cycles
      .slice(-patience)
      .every(
        ({ iterations, end, estimate, relativeResidual = estimate }) =>
          iterations >= restart && end !== "breakdown" && relativeResidual <= SHORTFALL * estimate,
      );
  }

  /**
   * Whether a cycle left the residual as it was, so that the next would do the same. This is the test
   * of Hanson and Kincaid (2005), but relative to the cycle's own start: relative to the first
   * cycle's, as they have it, it ends a healthy solve at a residual of 1e-9.
   */
  wasFutile({ approximation }: CycleResult, { unitRoundoff }: Arithmetic): boolean {
    const { stagnationTolerance = LEAST_GAIN * unitRoundoff } = this.settings;
    return approximation.reductions.every((factor) => Math.abs(1 - factor) <= stagnationTolerance);
  }
}
