// Notices a sketch that was too small or unlucky for the matrix at hand.
import {
  type Block,
  norms,
  type Orthonormal,
  type Sketch,
  type Small,
  type Space,
  sketchOf,
  vectorNorm,
} from "@orthoblock/core";
import { factorOfSketch } from "./sketch-step.js";

/** A sound sketch has about √(d/(d − m)) for m columns, so this is d < 4m/3, where κ(Q) nears 14. */
const MOST_SHRINKAGE: number = 2;

export const SKETCH_ADVICE: string =
  "try another seed, a larger sketch size or another kind of sketch";

function largest(M: Small, value: (j: number) => number): number {
  let most = 0;
  for (let j = 0; j < M.cols; j++) most = Math.max(most, value(j));
  return most;
}

/** A factor by which Θ shortens some vector in the range of Q, or 1 if there is no sign of one. */
function shrinkage(space: Space, Q: Block, sketch: Sketch, orthonormal: Orthonormal): number {
  if (orthonormal === "columns") {
    const R = factorOfSketch(space, Q, sketch);
    return largest(R, (j) => 1 / R.magnitude(j, j));
  }
  // These methods give each column a sketch of norm 1, so one read of Q clears most of them.
  const [sizes] = space.reduce(norms(Q));
  if (largest(sizes, (j) => sizes.magnitude(0, j)) <= MOST_SHRINKAGE) return 1;
  const [{ arithmetic, rows, data }] = space.reduce(sketchOf(Q, sketch));
  return largest(
    sizes,
    (j) => sizes.magnitude(0, j) / arithmetic.real(vectorNorm(arithmetic, rows, data, j * rows)),
  );
}

/** What to tell the caller of a randomized method, if anything. */
export function sketchWarning(
  space: Space,
  Q: Block,
  sketch: Sketch,
  orthonormal: Orthonormal,
): string | undefined {
  const factor = sketch.kind === "identity" ? 1 : shrinkage(space, Q, sketch, orthonormal);
  if (factor <= MOST_SHRINKAGE) return undefined;
  const effect = Number.isFinite(factor) ? `by a factor of ${factor.toPrecision(2)}` : "to nothing";
  return (
    `the sketch is too small or unlucky: it shortens a vector in the range of X ${effect}, so Q ` +
    `may be ill conditioned or inaccurate; ${SKETCH_ADVICE}`
  );
}
