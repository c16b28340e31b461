import type { Block, Method, Muscle, Operator, Skeleton, Space } from "@orthoblock/core";

/** Ax = b in one space. */
export interface LinearSystem {
  readonly A: Operator;
  readonly b: Block;
  /** Receives the solution. */
  readonly x: Block;
  /** Whether `x` holds an initial guess. Otherwise the solve starts from zero. */
  readonly guessed?: boolean;
  /** Approximate inverses: the solver works with left·A·right. */
  readonly left?: Operator;
  readonly right?: Operator;
}

/** What a callback learns after each iteration. */
export interface Iteration {
  /** From 1, across restarts. */
  readonly iteration: number;
  /** The recurrence's estimate of ‖b − Ax‖/‖b‖. */
  readonly relativeResidual: number;
  /** Ends the solve after this iteration, keeping its progress. */
  stop(): void;
}

export interface SolverSettings {
  readonly skeleton: Skeleton;
  readonly muscle: Muscle;
  /** Iterations in a cycle. */
  readonly restart: number;
  /** The solve has converged once ‖b − Ax‖ ≤ max(rtol·‖b‖, atol). */
  readonly rtol: number;
  readonly atol: number;
  readonly maxIterations: number;
  readonly onIteration?: (state: Iteration) => void;
}

/** Why a solve ended. */
export type Reason =
  "converged" | "iteration-limit" | "stagnation" | "breakdown" | "non-finite" | "stopped";

export interface Outcome {
  readonly reason: Reason;
  /** New basis vectors, never cycles. */
  readonly iterations: number;
  /** ‖b − Ax‖/‖b‖, computed from the x that is returned. */
  readonly relativeResidual: number;
  /** Entry k is the relative residual after k iterations: true for k = 0, estimated after that. */
  readonly history: number[];
}

export interface Solver extends Method {
  /** Leaves in `system.x` the iterate with the least true residual, the initial one included. */
  solve(space: Space, system: LinearSystem, settings: SolverSettings): Outcome;
}
