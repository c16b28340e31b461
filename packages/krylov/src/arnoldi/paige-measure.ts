import { type Block, gram, Small, type Space, solveUpper, spectralNorm } from "@orthoblock/core";

/**
 * Paige's measure of lost orthogonality: ‖S‖₂ for S = (I + U)⁻¹U, where U is the strict upper
 * triangle of VᴴV. For unit columns it is at most 1, and reaches 1 exactly when they become
 * dependent, which is when MGS-GMRES stalls. One reduction.
 *
 * @see Swirydowicz, Langou, Ananthan, Yang and Thomas, "Low synchronization GMRES algorithms", 2018.
 */
export function paigeMeasure(space: Space, V: Block): number {
  const [G] = space.reduce(gram(V));
  const { arithmetic, cols } = G;
  const U = Small.of(arithmetic, cols, cols, (i, j) => (i < j ? G.get(i, j) : arithmetic.zero));
  return spectralNorm(solveUpper(U.plus(Small.identity(arithmetic, cols)), U));
}
