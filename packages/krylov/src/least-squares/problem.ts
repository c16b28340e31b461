import type { Block, Operator, Space } from "@orthoblock/core";

/** An operator that has its adjoint. */
export type Adjoinable = Operator & Required<Pick<Operator, "applyAdjoint">>;

/** Minimize ‖b − Ax‖² + damping²·‖x‖², where A leads from `domain` to its sibling `range`. */
export interface LeastSquaresProblem {
  readonly range: Space;
  readonly domain: Space;
  readonly A: Adjoinable;
  readonly b: Block;
  /** Receives the solution. */
  readonly x: Block;
  readonly damping: number;
  /** Multiplies by the reciprocals of the columns' norms, if those are known. */
  readonly toUnitColumns?: Operator;
}

/** A residual of the damped problem, and what the normal equations make of it. */
export interface Residual {
  /** b − Ax */
  readonly r: Block;
  /** Of r and damping·x together. */
  readonly norm: number;
  /** (Aᴴr − damping²·x)/norm, which has the size of A however large b is. */
  readonly gradient: Block;
}
