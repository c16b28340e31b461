import {
  combined,
  leastSingularPair,
  type Pass,
  plainPass,
  type Skeleton,
  skeletonOf,
  spectralNorm,
} from "orthoblock/core";

/** The most by which one pass may magnify the rounding errors of its projection. */
const MOST_GROWTH: number = 4;

/** One classical pass, and a second only if the first cancelled much of the block. */
const pass: Pass = (space, Q, X, muscle) => {
  const once = plainPass(space, Q, X, muscle); // X = QS + UD
  if (once.accepted === 0) return once;

  // S and D are small and on every thread and rank, so this test costs no reduction.
  const size = spectralNorm(once.S.above(once.D.in(once.S.arithmetic)));
  const remainder = leastSingularPair(once.D, once.accepted, 0.1).value;
  if (size <= MOST_GROWTH * remainder) return once;

  return combined(once, plainPass(space, Q, X.slice(0, once.accepted), muscle));
};

/** Block classical Gram-Schmidt with selective reorthogonalization. */
export const selective: Skeleton = skeletonOf({
  id: "selective",
  facts: { summary: "BCGS, repeated for the blocks that need it", reductions: "≤ 2 + 2M" },
  pass,
});
