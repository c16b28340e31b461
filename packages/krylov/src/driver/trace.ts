import { type Block, float64, gram, Small, type Space } from "@orthoblock/core";
import { inFieldOf } from "./columns.js";
import type { Accuracy, TracePoint } from "./outcome.js";

/** Entry k is ‖I − VᴴV‖_F of the first k + 1 columns. One reduction. */
function growingLosses(space: Space, V: Block): number[] {
  const coarse = V.arithmetic.unitRoundoff > float64.unitRoundoff;
  const [G] = space.reduce(gram(V, coarse ? inFieldOf(space, float64) : V.arithmetic));
  const E = G.minus(Small.identity(G.arithmetic, V.cols));
  let squares = 0;
  return Array.from({ length: V.cols }, (_, j) => {
    squares += 2 * E.part(0, j, j, 1).norm() ** 2 + E.magnitude(j, j) ** 2;
    return Math.sqrt(squares);
  });
}

/**
 * Adds the loss of orthogonality to the accuracies of one cycle's iterations. It is measured on the
 * finished basis, because delayed schemes still change a vector after its iteration.
 */
export function traceOf(
  space: Space,
  accuracies: readonly Accuracy[],
  basis?: Block,
): TracePoint[] {
  if (!basis?.cols) return [...accuracies];
  const losses = growingLosses(space, basis);
  // Columns that were there before the first iteration: start vectors, or kept ones.
  const initial = Math.max(basis.cols - accuracies.length, 0);
  return accuracies.map((accuracy, k) => ({
    ...accuracy,
    lossOfOrthogonality: losses[Math.min(initial + k, basis.cols - 1)],
  }));
}
