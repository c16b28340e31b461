import type { Coarsening, Strength } from "../parts.js";
import { product, transpose } from "../product.js";
import { arraysOf, asProduct, trimmed } from "../set-up.js";
import { rowStrength } from "../strength.js";

/** More entries in a row of P make the coarse matrices denser, and gain little. */
const MOST_ENTRIES: number = 4;

/**
 * Picks coarse points among the fine ones. A fine point interpolates from its strong coarse neighbours,
 * and through one step of Jacobi from theirs. It knows neither nodes nor a near null space.
 *
 * @see Ruge and Stüben, "Algebraic multigrid", 1987.
 */
export function classicalCoarsening(strength: Strength = rowStrength()): Coarsening {
  return (level) => {
    const { A, setUp } = level;
    const S = strength({ ...level, blockSize: 1, nearNullSpace: undefined });
    const turned = transpose(setUp, S);
    const direct = setUp.matrix(A.rows, A.rows, turned.indices.length + A.rows);
    const dependents = { turnedIndptr: turned.indptr, turnedIndices: turned.indices };
    const given = { ...arraysOf(S), ...dependents, ...asProduct(direct) };
    const { count } = setUp.call("splitPoints", given, 0);
    setUp.takeBack(turned);
    const first = trimmed({ ...direct, cols: count });
    const P = product(setUp, S, first, { adds: true, mostEntries: MOST_ENTRIES });
    setUp.takeBack(S.data, direct);
    return { P, blockSize: 1 };
  };
}
