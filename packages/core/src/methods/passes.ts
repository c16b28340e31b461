// The passes that the Gram-Schmidt family is built from. They are here because muscles use them too:
// a column method is a skeleton on blocks of one column.
import { cholesky } from "../small/cholesky.js";
import { Small } from "../small/small.js";
import { type Ask, gram, inner } from "../space/asks.js";
import type { Block } from "../space/block.js";
import type { Space } from "../space/space.js";
import type { Method } from "./facts.js";
import type { Factorization, Muscle } from "./muscle.js";
import type { Process, Pushed, Skeleton } from "./skeleton.js";

/** X = Q·S + U·D, where U has replaced X. `D` and `accepted` are as a muscle's R and `accepted`. */
export interface Projection {
  readonly S: Small;
  readonly D: Small;
  readonly accepted: number;
}

/** Orthogonalizes the block `X` against the finished columns `Q`, in place. */
export type Pass = (space: Space, Q: Block, X: Block, muscle: Muscle) => Projection;

/** What a pass does with the remainder X − QS. */
export interface Normalization {
  /** Whether it needs G = XᴴX, which then shares the reduction of S. */
  readonly needsGram?: boolean;
  /** Turns the remainder `W` into U, and returns D as its R. */
  finish(space: Space, W: Block, known: { S: Small; G: Small; muscle: Muscle }): Factorization;
}

/** Leaves the remainder as it is. */
export const unnormalized: Normalization = {
  finish: (_, W, { S }) => ({ R: Small.identity(S.arithmetic, W.cols), accepted: W.cols }),
};

/** Hands the remainder to the muscle. */
export const byMuscle: Normalization = {
  finish: (space, W, { muscle }) => muscle.factor(space, W),
};

/** Gets the remainder's Gram matrix XᴴX − SᴴS from Pythagoras' theorem, without a reduction. */
export const byPythagoras: Normalization = {
  needsGram: true,
  finish: (space, W, { S, G }) => factorByGram(space, W, G.minus(S.adjointTimes(S))),
};

/** Cholesky QR of X with `G` as its Gram matrix. */
export function factorByGram(space: Space, X: Block, G: Small): Factorization {
  const { R, accepted } = cholesky(G); // RᴴR = G
  space.solveRight(X.slice(0, accepted), R.resized(accepted, accepted)); // Q = XR⁻¹
  return { R, accepted };
}

/** Asks for XᴴX if the normalization needs it, and for an empty matrix if not. */
export function gramFor({ needsGram }: Normalization, X: Block): Ask {
  return gram(needsGram ? X : X.slice(0, 0));
}

/** The pass that projects on all of Q at once, in one reduction, and then normalizes. */
export function classicalPass(normalization: Normalization): Pass {
  return (space, Q, X, muscle) => {
    const [S, G] = space.reduce(inner(Q, X), gramFor(normalization, X)); // S = QᴴX
    space.subtractProduct(X, Q, S); // W = X − QS
    const { R, accepted } = normalization.finish(space, X, { S, G, muscle }); // W = UD
    return { S, D: R, accepted };
  };
}

export const barePass: Pass = classicalPass(unnormalized);
export const plainPass: Pass = classicalPass(byMuscle);
export const pythagoreanPass: Pass = classicalPass(byPythagoras);

/** The pass that runs `second` on what `first` made of the block. */
export function reorthogonalized(first: Pass, second: Pass = first): Pass {
  return (space, Q, X, muscle) => {
    const once = first(space, Q, X, muscle); // X = QS + UD
    if (once.accepted === 0) return once;
    const again = second(space, Q, X.slice(0, once.accepted), muscle); // U = QY + U′E
    const Y = again.S.resized(Q.cols, X.cols);
    const E = again.D.resized(X.cols, X.cols);
    return { S: once.S.plus(Y.times(once.D)), D: E.times(once.D), accepted: again.accepted };
  };
}

/** A skeleton that finishes each block before it sees the next. */
export interface PassSkeleton extends Method {
  /** For every block but the first. */
  readonly pass: Pass;
  /** Makes the first block's muscle from the given one. By default it is the given one. */
  readonly first?: (muscle: Muscle) => Muscle;
}

/**
 * Makes a skeleton of a pass.
 *
 * @example
 * const thrice = skeletonOf({
 *   id: "bcgs-thrice",
 *   pass: reorthogonalized(reorthogonalized(barePass), plainPass),
 * });
 */
export function skeletonOf({ pass, first, ...method }: PassSkeleton): Skeleton {
  return {
    ...method,
    start(space, basis, { muscle, firstMuscle = first?.(muscle) ?? muscle }): Process {
      let columns = 0;
      function push(width: number): Pushed {
        const X = basis.slice(columns, columns + width);
        if (columns === 0) {
          const { R, accepted } = firstMuscle.factor(space, X);
          columns = accepted;
          return { coefficients: R, columns, final: columns };
        }
        const { S, D, accepted } = pass(space, basis.slice(0, columns), X, muscle);
        columns += accepted;
        return { coefficients: S.above(D), columns, final: columns };
      }
      return { push, flush: () => ({ columns, final: columns }) };
    },
  };
}
