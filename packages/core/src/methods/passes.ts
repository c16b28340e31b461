// The passes that the Gram-Schmidt family is built from. They are here because muscles use them too:
// a column method is a skeleton on blocks of one column.
import { cholesky } from "../small/cholesky.js";
import { Small } from "../small/small.js";
import { type Ask, gram, inner } from "../space/asks.js";
import type { Block } from "../space/block.js";
import type { Space } from "../space/space.js";
import type { Factorization, Muscle } from "./muscle.js";

/**
 * X = Q·S + U·D, where U has replaced X. `D` and `accepted` are as a muscle's R and `accepted`,
 * though `D` may be in a finer arithmetic.
 */
export interface Projection {
  readonly S: Small;
  readonly D: Small;
  readonly accepted: number;
}

/**
 * Orthogonalizes the block `X` against the finished columns `Q`, in place.
 *
 * @param blocks - `Q`, cut as it was pushed.
 */
export type Pass = (
  space: Space,
  Q: Block,
  X: Block,
  muscle: Muscle,
  blocks?: readonly Block[],
) => Projection;

/** The parts of Q that a pass projects on, one after the other. */
export type Sweep = (Q: Block, blocks?: readonly Block[]) => readonly Block[];

/** Classical: all of Q at once. */
export const atOnce: Sweep = (Q) => [Q];
/** Modified: each projection sees the result of the one before. */
export const blockByBlock: Sweep = (Q, blocks = [Q]) => blocks;
export const columnByColumn: Sweep = (Q) => Array.from({ length: Q.cols }, (_, j) => Q.column(j));

/** What a pass does with the remainder X − QS. */
export interface Normalization {
  /** What it needs to know of X before the projection. The answer G shares the reduction of S. */
  ask?(X: Block): Ask;
  /** Turns the remainder `W` into U, and returns D as its R. */
  finish(space: Space, W: Block, known: { S: Small; G: Small; muscle: Muscle }): Factorization;
}

/** Leaves the remainder as it is. */
export const unnormalized: Normalization = {
  finish: (_, W) => ({ R: Small.identity(W.arithmetic, W.cols), accepted: W.cols }),
};

/** Hands the remainder to the muscle. */
export const byMuscle: Normalization = {
  finish: (space, W, { muscle }) => muscle.factor(space, W),
};

/** Gets the remainder's Gram matrix XᴴX − SᴴS from Pythagoras' theorem, without a reduction. */
export const byPythagoras: Normalization = {
  ask: (X) => gram(X),
  finish(space, W, { S, G }): Factorization {
    const fine = S.in(G.arithmetic);
    return factorByGram(space, W, G.minus(fine.adjointTimes(fine)));
  },
};

/** Cholesky QR of X with `G` as its Gram matrix, in the arithmetic of `G`. */
export function factorByGram(space: Space, X: Block, G: Small): Factorization {
  return divideBy(space, X, cholesky(G)); // RᴴR = G
}

/** Q = XR⁻¹, for the columns that are accepted. */
export function divideBy(space: Space, X: Block, factorization: Factorization): Factorization {
  const { R, accepted } = factorization;
  space.solveRight(X.slice(0, accepted), R.resized(accepted, accepted));
  return factorization;
}

/** The normalization's ask, or one for an empty matrix if it has none. @internal */
export function gramFor(normalization: Normalization, X: Block): Ask {
  return normalization.ask?.(X) ?? gram(X.slice(0, 0));
}

/**
 * Subtracts from X its projection on each part in turn, in one reduction each. Returns the
 * coefficients, and the answer to `rider`, which shares the first reduction.
 */
export function project(
  space: Space,
  parts: readonly Block[],
  X: Block,
  rider: Ask = gram(X.slice(0, 0)),
): [S: Small, answer: Small] {
  const [first, answer] = space.reduce(inner(parts[0], X), rider);
  const S = new Small(
    X.arithmetic,
    parts.reduce((rows, Q) => rows + Q.cols, 0),
    X.cols,
  );
  let row = 0;
  for (const [k, Q] of parts.entries()) {
    const C = k === 0 ? first : space.reduce(inner(Q, X))[0]; // C = QᴴX
    space.subtractProduct(X, Q, C); // X ← X − QC
    S.place(row, 0, C);
    row += Q.cols;
  }
  return [S, answer];
}

/** The pass that projects in the order of `sweep`, and then normalizes. @internal */
export function passOf(sweep: Sweep, normalization: Normalization): Pass {
  return (space, Q, X, muscle, blocks) => {
    const [S, G] = project(space, sweep(Q, blocks), X, gramFor(normalization, X)); // W = X − QS
    const { R, accepted } = normalization.finish(space, X, { S, G, muscle }); // W = UD
    return { S, D: R, accepted };
  };
}

export const barePass: Pass = passOf(atOnce, unnormalized);
export const plainPass: Pass = passOf(atOnce, byMuscle);
export const pythagoreanPass: Pass = passOf(atOnce, byPythagoras);

/**
 * X = QS + UD and U = QY + U′E, as one projection. `again` may cover the accepted columns only.
 * @internal
 */
export function combined(once: Projection, again: Projection): Projection {
  const { S, D } = once;
  const Y = again.S.resized(S.rows, S.cols);
  const E = again.D.resized(S.cols, S.cols);
  return {
    S: S.plus(Y.times(D.in(Y.arithmetic))),
    D: E.times(D.in(E.arithmetic)),
    accepted: again.accepted,
  };
}

/** The pass that runs `second` on what `first` made of the block. */
export function reorthogonalized(first: Pass, second: Pass = first): Pass {
  return (space, Q, X, muscle, blocks) => {
    const once = first(space, Q, X, muscle, blocks);
    if (once.accepted === 0) return once;
    return combined(once, second(space, Q, X.slice(0, once.accepted), muscle, blocks));
  };
}
