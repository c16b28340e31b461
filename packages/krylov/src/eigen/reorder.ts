import { Small } from "@orthoblock/core";
import {
  blockOrder,
  blockOrderBefore,
  diagonalValues,
  type Eigenvalue,
  entryScale,
  splitBlock,
} from "./schur.js";
import { deflate, type Similarity } from "./similarity.js";
import { solveSylvester } from "./sylvester.js";

/** An exchange is refused if it would change the matrix by more than this many roundoffs. */
const MOST_ERROR: number = 40;

/** Exchanges the diagonal blocks of orders p and q that start in row `at`, if that is stable. */
function exchange(form: Similarity, at: number, p: number, q: number): void {
  const { arithmetic } = form.T;
  const both = form.T.part(at, at, p + q, p + q);
  const M = both.scaled(arithmetic.from(entryScale(both)));
  const X = solveSylvester(M.resized(p, p), M.part(p, p, q, q), M.part(0, p, p, q));
  const basis = X.above(Small.identity(arithmetic, q));

  const trial = { T: M.copy(), Z: Small.identity(arithmetic, p + q) };
  deflate(trial, 0, basis);
  const error = M.times(trial.Z).minus(trial.Z.times(trial.T)).norm();
  if (!(error <= MOST_ERROR * arithmetic.unitRoundoff * M.norm())) return;

  deflate(form, at, basis);
  if (q === 2) splitBlock(form, at);
  if (p === 2) splitBlock(form, at + q);
}

/**
 * Reorders a Schur form in place, so that it starts with the `count` eigenvalues of highest
 * priority, the highest first. Blocks too close to be exchanged stably keep their order.
 *
 * @param priority - It must be the same for both members of a real matrix's conjugate pair.
 * @see Bai and Demmel, "On swapping diagonal blocks in real Schur form", 1993.
 */
export function sortSchur(
  form: Similarity,
  priority: (value: Eigenvalue) => number,
  count: number,
): void {
  const { T } = form;
  for (let placed = 0; placed < Math.min(count, T.rows); placed += blockOrder(T, placed)) {
    const priorities = diagonalValues(T).map(priority);
    let at = priorities.indexOf(Math.max(...priorities.slice(placed)), placed);
    while (at > placed) {
      const p = blockOrderBefore(T, at);
      at -= p;
      // If it is refused, the block above is as good as this one, and moves on in its place.
      exchange(form, at, p, blockOrder(T, at + p));
    }
  }
}
