import { InputError, papers } from "@orthoblock/core";
import { SKETCH_OPTIONS } from "../randomized/sketching.js";
import { blockArnoldi } from "./block-arnoldi.js";
import type { Eigensolver, Finding } from "./eigensolver.js";
import { type EigenSettings, type RitzPairs, type Search, wholePairs } from "./search.js";
import { blockSizeOf, iterateSubspace } from "./subspace-iteration.js";

const USUAL_STEPS: number = 15;

/** The block may gain a vector, so that it holds a conjugate pair whole. */
function shapeOf(settings: EigenSettings): { blockSize: number; restart: number; widest: number } {
  const blockSize = blockSizeOf(settings, settings.count);
  const { restart = USUAL_STEPS * blockSize } = settings;
  if (restart >= 2 * blockSize) return { blockSize, restart, widest: blockSize + 1 };
  throw new InputError(
    `blocks of ${blockSize} need a restart of at least ${2 * blockSize}, got ${restart}`,
  );
}

function restartBlocks(search: Search): Finding {
  const { space, settings } = search;
  const { blockSize, restart, widest } = shapeOf(settings);
  if (restart + widest > space.rows) return iterateSubspace(search, space.rows);

  const V = search.workspace.columns(space, "basis", restart + widest);
  let width = blockSize;
  let pairs: RitzPairs | undefined;
  search.randomize(V.slice(0, width));
  while (search.iterationsLeft >= widest) {
    const basis = V.slice(0, Math.min(restart, search.iterationsLeft) + width);
    const Hbar = blockArnoldi(search, basis, width);
    if (!Hbar.isFinite()) return { reason: "non-finite" };
    if (Hbar.cols < width) return { reason: "breakdown", pairs };

    const projection = search.project(Hbar, blockSize);
    pairs = search.ritzPairs(V, projection);
    if (search.accepts(pairs)) return { reason: "converged", pairs };
    width = wholePairs(projection.T, blockSize);
    search.rotate(V, projection.Z.resized(Hbar.cols, width));
  }
  return { reason: "iteration-limit", pairs };
}

/**
 * Algorithm 8 of its paper: block Arnoldi, restarted from the best Ritz vectors, which are taken as
 * Schur vectors of the same span. A basis that would outgrow the space is the whole space.
 */
export const rayleighRitz: Eigensolver = {
  id: "rayleigh-ritz",
  aliases: ["block-arnoldi"],
  facts: { summary: "Block Arnoldi, restarted from Ritz vectors", paper: papers.randomizedBlock },
  takes: ["restart", "blockSize", "skeleton", "muscle", ...SKETCH_OPTIONS],
  basisSize: (settings) => shapeOf(settings).restart + shapeOf(settings).widest,
  search: restartBlocks,
};
