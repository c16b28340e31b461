import { type Block, Small, type Space } from "@orthoblock/core";
import type { Approximation } from "./approximation.js";
import type { Verdict } from "./outcome.js";
import type { SolverSettings } from "./settings.js";
import type { LinearMap, Steps } from "./steps.js";

/** The operator of a cycle: left·A·right, times a power of two that brings its norm near 1. */
export interface CycleOperator {
  readonly apply: LinearMap;
  /** The right preconditioner, or a copy if there is none. */
  readonly precondition: LinearMap;
  /** What is left of `apply` after `precondition`. */
  readonly applyRest: LinearMap;
  /** That power of two, once the first product has fixed it. */
  readonly scale?: number;
}

/** What the driver asks of a cycle: solve operator·D = start approximately. */
export interface CycleTask {
  /** In the precision of the cycle. */
  readonly space: Space;
  readonly operator: CycleOperator;
  /** The preconditioned residuals, with norms near 1. The cycle may overwrite them. */
  readonly start: Block;
  /** Their norms, unless the cycle is a resumed one. */
  readonly startNorms?: readonly number[];
  /** The most iterations that the cycle may make; at least 1. */
  readonly length: number;
  readonly settings: SolverSettings;
  /** Columns that outlive the cycle. The driver allocates each name once, and releases it. */
  columns(name: string, count: number): Block;
  /** To be called once for each iteration. After a verdict the cycle makes no more products. */
  report(approximation: Approximation): Steps<Verdict | undefined>;
}

export interface CycleResult {
  readonly approximation: Approximation;
  /** Why the cycle could not go on. After `non-finite` its approximation is dropped. */
  readonly fault?: "breakdown" | "non-finite";
  /** The columns that are meant to be orthonormal. */
  readonly basis?: Block;
  /** The widths of its blocks, from an s-step cycle. */
  readonly steps?: readonly number[];
  /**
   * The cycle that goes on from this one's basis, without b − Ax. It ignores the entries of its
   * task's `start`, and takes this cycle's residual, times `scale`, in their place.
   */
  resume?(scale: number): Cycle;
}

/**
 * The part that makes one solver differ from another. It builds a basis and picks a correction from
 * it. Preconditioning, scaling, precision, restarts and stopping are left to the driver.
 */
export type Cycle = (task: CycleTask) => Steps<CycleResult>;

/** The zero correction. */
export function noCorrection({ start }: CycleTask): Approximation {
  return {
    reductions: Array.from({ length: start.cols }, () => 1),
    combination: () => ({ Z: start.slice(0, 0), y: new Small(start.arithmetic, 0, start.cols) }),
  };
}
