import { type Block, type Method, papers, type Space } from "@orthoblock/core";

/** What a basis may be made from. */
interface BasisState {
  /** Of the vector that is asked for, from 0 in each cycle. */
  readonly index: number;
  /** The cycle's residual so far, with a norm near 1. */
  readonly residual: Block;
  /** The vectors so far. */
  readonly Z: Block;
  /** Their images, orthonormalized. */
  readonly V: Block;
}

/** A choice of the space that a correction is taken from. It need not be a Krylov space. */
export interface SearchBasis extends Method {
  /** The most vectors that it has. */
  readonly size?: number;
  /** Writes the next vector to `z`. */
  next(space: Space, z: Block, state: BasisState): void;
}

/** Its condition number is about ‖r₀‖/‖r‖, so it fails as the solve succeeds. */
export const walkerZhou: SearchBasis = {
  id: "walker-zhou",
  facts: { summary: "The residual, then the orthonormal vectors", paper: papers.backwardError },
  next: (space, z, { index, residual, V }) =>
    space.copy(z, index === 0 ? residual : V.column(index - 1)),
};

/** It is well conditioned while the residual falls, and breaks down where that stagnates. */
const residualBasis: SearchBasis = {
  id: "residual",
  facts: { summary: "The successive residuals", paper: papers.backwardError },
  next: (space, z, { residual }) => space.copy(z, residual),
};

export const searchBases: readonly SearchBasis[] = [walkerZhou, residualBasis];
