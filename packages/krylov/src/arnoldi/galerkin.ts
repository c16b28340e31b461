import { householderQr, Small, solveUpper } from "@orthoblock/core";
import { type Condition, columnNorms, noiseIn } from "./least-squares.js";

/**
 * The condition of FOM: the residual C − Hy is zero in the rows of the square part of H. So it is Ez,
 * where E holds the last columns of the identity, and the rotations of GMRES give z from
 * Qᴴ(C − Ez) = [Ry; 0]. There is no solution where the square part is singular.
 */
export const galerkin: Condition = (problem) => {
  const { G, columns } = problem;
  const { arithmetic, cols } = G;
  const width = G.rows - columns;
  const E = new Small(arithmetic, columns, width).above(Small.identity(arithmetic, width));
  const F = problem.rotated(E);
  const { Q, R } = householderQr(F.part(columns, 0, width, width));
  for (let k = 0; k < width; k++) if (R.magnitude(k, k) <= noiseIn(arithmetic)) return undefined;
  const z = solveUpper(R, Q.adjointTimes(G.part(columns, 0, width, cols)));
  return {
    residualNorms: columnNorms(z),
    y: () => problem.backSubstituted(G.minus(F.times(z)).resized(columns, cols)),
    residual: () => E.times(z),
  };
};
