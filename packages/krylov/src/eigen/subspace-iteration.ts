import { InputError, inner } from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import { setProduct } from "../driver/columns.js";
import type { Eigensolver, Finding } from "./eigensolver.js";
import type { EigenSettings, Search } from "./search.js";
import { largestModulus } from "./targets.js";

/** The vectors in a block, which must hold the wanted ones. */
export function blockSizeOf({ count, blockSize }: EigenSettings, usual: number): number {
  if (blockSize === undefined || blockSize >= count) return blockSize ?? usual;
  throw new InputError(
    `${count} eigenvalues need a blockSize of at least ${count}, got ${blockSize}`,
  );
}

/** Q ← orth(AQ), with a Rayleigh-Ritz step each time. On the whole space one step is enough. */
export function iterateSubspace(search: Search, width: number): Finding {
  const { space, workspace, settings } = search;
  const [Q, W, R] = ["basis", "image", "remainder"].map((name) =>
    workspace.columns(space, name, width),
  );
  if (search.iterationsLeft < width) return { reason: "iteration-limit" };
  search.randomize(Q);
  for (;;) {
    tsqr.factor(space, Q);
    search.A.apply(Q, W);
    const [H] = space.reduce(inner(Q, W));
    if (!H.isFinite()) return { reason: "non-finite" };
    space.copy(R, W);
    space.subtractProduct(R, Q, H);
    const projection = search.project(H.above(tsqr.factor(space, R).R), settings.count);
    const pairs = search.ritzPairs(Q, projection);
    if (search.accepts(pairs)) return { reason: "converged", pairs };
    if (width === space.rows) return { reason: "stagnation", pairs };
    if (search.iterationsLeft < width) return { reason: "iteration-limit", pairs };
    setProduct(space, Q, W, projection.Z);
  }
}

/** Two spare vectors hold the partner of a conjugate pair, and widen the gap that sets the rate. */
function widthOf(settings: EigenSettings): number {
  return blockSizeOf(settings, settings.count + 2);
}

/**
 * The baseline of Balabanov and Grigori (2021), who only name it. Its error falls by
 * |λ(blockSize + 1)/λ(count)| in each step, so a cluster stalls it.
 */
export const subspaceIteration: Eigensolver = {
  id: "subspace-iteration",
  facts: { summary: "The block power method with a Rayleigh-Ritz step" },
  takes: ["blockSize"],
  basisSize: widthOf,
  search(search): Finding {
    const { settings, space } = search;
    if (settings.which !== largestModulus) {
      throw new InputError(`subspace-iteration finds only the ${largestModulus.id} eigenvalues`);
    }
    return iterateSubspace(search, Math.min(widthOf(settings), space.rows));
  },
};
