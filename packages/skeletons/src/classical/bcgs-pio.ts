import {
  type Block,
  type Factorization,
  factorByGram,
  loadBlock,
  type Muscle,
  type Pass,
  papers,
  project,
  reorthogonalized,
  type Skeleton,
  type Small,
  type Space,
  skeletonOf,
} from "@orthoblock/core";
import { runTwice } from "../run-twice.js";

/** The muscle's R of a block that must stay as it is. */
function factorCopy(space: Space, X: Block, muscle: Muscle): Factorization {
  const copy = space.allocate(X.cols);
  space.copy(copy, X);
  const result = muscle.factor(space, copy);
  space.release(copy);
  return result;
}

/** The muscle's R of a small matrix. A wide one is as short as its R already. */
function factorSmall(space: Space, S: Small, muscle: Muscle): Factorization {
  if (S.rows < S.cols) return { R: S, accepted: S.cols };
  return space.withLocal(S.rows, (local) => muscle.factor(local, loadBlock(local, S)));
}

/**
 * The muscle factors diag(X, S), one diagonal block after the other. S may be singular for a perfect
 * X, and then most muscles break down.
 */
const pioPass: Pass = (space, Q, X, muscle) => {
  const F = factorCopy(space, X, muscle);
  const [S] = project(space, [Q], X);
  const G = factorSmall(space, S, muscle);
  const gram = F.R.adjointTimes(F.R).minus(G.R.adjointTimes(G.R));
  const failed = Math.min(F.accepted, G.accepted);
  if (failed < X.cols) gram.set(failed, failed, gram.arithmetic.zero);
  const { R: D, accepted } = factorByGram(space, X, gram);
  return { S, D, accepted };
};

/** In a second pass S is rounding noise, and in low precision often exactly singular. */
function ofPioPasses(skeleton: Skeleton): Skeleton {
  return { ...skeleton, passesSingularBlocks: true };
}

export const bcgsPio: Skeleton = ofPioPasses(
  skeletonOf({
    id: "bcgs-pio",
    aliases: ["BCGS-PIO"],
    facts: {
      summary: "BCGS with Pythagoras' theorem on the muscle's R factors",
      paper: papers.survey,
      reductions: "1 + M",
      lossOfOrthogonality: "uκ²",
      holdsFor: "uκ² < 1",
    },
    pass: pioPass,
  }),
);

export const bcgsPioRo: Skeleton = ofPioPasses(
  runTwice(bcgsPio, {
    id: "bcgs-pio-ro",
    aliases: ["BCGS-PIO+"],
    facts: {
      summary: "BCGS-PIO, run twice",
      paper: papers.blockStab,
      reductions: "2 + 2M",
      lossOfOrthogonality: "u",
      holdsFor: "uκ² < 1",
    },
  }),
);

export const bcgsPioIro: Skeleton = ofPioPasses(
  skeletonOf({
    id: "bcgs-pio-iro",
    aliases: ["BCGS-PIOI+"],
    facts: {
      summary: "BCGS-PIO, each block but the first reorthogonalized",
      paper: papers.blockStab,
      reductions: "2 + 2M",
      lossOfOrthogonality: "u",
      holdsFor: "uκ² < 1",
    },
    pass: reorthogonalized(pioPass),
  }),
);
