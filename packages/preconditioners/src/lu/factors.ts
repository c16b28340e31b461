import type { ApproximateInverse, Operator, Space } from "@orthoblock/core";
import { oneEntryPerRow, weighted } from "../matrix/parts.js";
import { inTurn } from "../operators/combine.js";
import { loadProduct, loadSolve, type Triangle } from "../operators/load.js";
import { stationary } from "../operators/stationary.js";

/** M = LU, where L has a unit diagonal. */
export interface Factors {
  readonly L: Triangle;
  readonly U: Triangle & { readonly inverseDiagonal: Float64Array };
}

/** U⁻¹L⁻¹ by substitution. */
export function bySubstitution(space: Space, id: string, { L, U }: Factors): ApproximateInverse {
  const [left, right] = [loadSolve(space, id, L), loadSolve(space, id, U)];
  return {
    apply(X, Y): void {
      left.apply(X, Y);
      right.apply(Y, Y);
    },
    split: { left, right },
  };
}

/** U⁻¹L⁻¹, with each triangle's inverse replaced by this many Jacobi sweeps from zero. */
export function byJacobiSweeps(
  space: Space,
  id: string,
  { L, U }: Factors,
  sweeps: number,
): ApproximateInverse {
  const [left, right] = [L, U].map(({ strict, inverseDiagonal }: Triangle): Operator => {
    const inverse = inverseDiagonal && oneEntryPerRow(inverseDiagonal, strict.field);
    const solve = inTurn(space, inverse && loadProduct(space, id, inverse));
    const negated = weighted(strict, () => -1);
    return stationary(space, [{ solve, remainder: loadProduct(space, id, negated) }], sweeps);
  });
  return { ...inTurn(space, left, right), split: { left, right } };
}
