import {
  eliminateColumn,
  givens,
  reflect,
  rotateRows,
  type Small,
  solveUpper,
} from "@orthoblock/core";
import type { SmallSolver } from "./small-solver.js";

type Transform = (B: Small) => void;

/** Zeroes the column `a` below row `j`, in place, and returns the unitary map that did it. */
type Elimination = (a: Small, j: number) => Transform;

/** Extends a QR factorization of S as S grows. */
function byExtending(eliminate: Elimination): SmallSolver {
  return () => {
    const transforms: Transform[] = [];
    const transformed = (B: Small): Small => {
      for (const transform of transforms) transform(B);
      return B;
    };
    let R: Small | undefined;
    return (S, P) => {
      R = (R ?? S.resized(0, 0)).resized(S.cols, S.cols);
      for (let j = transforms.length; j < S.cols; j++) {
        const a = transformed(S.part(0, j, S.rows, 1));
        transforms.push(eliminate(a, j));
        R.place(0, j, a.resized(j + 1, 1));
      }
      return solveUpper(R, transformed(P.copy()).resized(S.cols, P.cols));
    };
  };
}

/** Backward stable, as the papers' proofs assume. The default. */
export const householderSolver: SmallSolver = byExtending((a, j) => {
  const below = a.part(j, 0, a.rows - j, 1);
  const reflection = { ...eliminateColumn(below, 0), row: j };
  a.place(j, 0, below);
  return (B) => reflect(B, reflection, 0);
});

/** As stable as `householderSolver`. */
export const givensSolver: SmallSolver = byExtending((a, j) => {
  const steps = Array.from({ length: a.rows - 1 - j }, (_, k) => {
    const i = a.rows - 2 - k;
    const rotation = givens(a.arithmetic, a.get(i, 0), a.get(i + 1, 0));
    rotateRows(a, i, rotation);
    return { i, rotation };
  });
  return (B) => {
    for (const { i, rotation } of steps) rotateRows(B, i, rotation);
  };
});
