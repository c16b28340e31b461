import {
  type Block,
  type Factorization,
  inner,
  type Muscle,
  type Process,
  type Pushed,
  papers,
  rowsOf,
  type Skeleton,
  Small,
  type Space,
} from "@orthoblock/core";
import { BasisKernel, compactWyOf } from "@orthoblock/muscles";

/**
 * Puts the reflectors of `X` in `V`. Columns of X that outnumber its rows get no reflector, only
 * their coordinates.
 */
function reflectorsOf(
  space: Space,
  X: Block,
  V: Block,
  muscle: Muscle,
): Factorization & { Q: BasisKernel } {
  space.copy(V, X.slice(0, V.cols));
  const { Q, R, accepted } = compactWyOf(muscle)(space, V);
  const surplus = X.slice(V.cols);
  const all = surplus.cols > 0 ? R.beside(Q.applyAdjoint(space, V, surplus)) : R;
  return { Q: Q.leading(accepted), R: all, accepted };
}

/**
 * Left-looking Householder QR: each block is reflected by all earlier reflectors at once, the muscle
 * factors it from the diagonal down, and its columns of Q are formed. They are final at once, so it
 * drives Householder Arnoldi. It keeps the reflectors in a second block as large as the basis.
 */
export const householder: Skeleton = {
  id: "householder",
  aliases: ["Householder", "Householder-Arnoldi"],
  facts: {
    summary: "Left-looking Householder QR in compact WY form",
    paper: papers.backwardError,
    reductions: "≤ 3 + M; 2 + M if the muscle has a compact WY form",
    lossOfOrthogonality: "u, if the muscle's is",
    holdsFor: "any κ",
  },
  start(space, basis, { muscle, firstMuscle = muscle }): Process {
    const { arithmetic, rows } = basis;
    const reflectors = space.withArithmetic(arithmetic).allocate(basis.cols);
    let Q = BasisKernel.empty(arithmetic);

    /** Adds the reflectors of X, which is QᴴX by now, and returns its diagonal block of R. */
    function extend(X: Block): Small {
      const k = Q.cols;
      const V = reflectors.slice(k, Math.min(k + X.cols, rows));
      const panel = space.withTail(k, [X, V], (tail, [lowerX, lowerV]) =>
        reflectorsOf(tail, lowerX, lowerV, k === 0 ? firstMuscle : muscle),
      );
      space.setRows(V, 0, new Small(arithmetic, k, V.cols));
      const [Y, added] = [reflectors.slice(0, k), V.slice(0, panel.accepted)];
      Q =
        k === 0
          ? panel.Q
          : Q.times(panel.Q, ...space.reduce(inner(Y, added), rowsOf(Y, k, k + added.cols)));
      return panel.R;
    }

    function push(width: number): Pushed {
      const k = Q.cols;
      const X = basis.slice(k, k + width);
      const coefficients = new Small(arithmetic, k + width, width);
      if (k > 0) coefficients.place(0, 0, Q.applyAdjoint(space, reflectors.slice(0, k), X));
      if (k < rows) coefficients.place(k, 0, extend(X));
      const added = Q.cols - k;
      const E = new Small(arithmetic, k, added).above(Small.identity(arithmetic, added));
      Q.applyToTop(space, reflectors.slice(0, Q.cols), E, X.slice(0, added)); // X = Q·[0; I; 0]
      return { coefficients, columns: Q.cols, final: Q.cols };
    }

    return {
      push,
      flush: () => ({ columns: Q.cols, final: Q.cols }),
      close: () => space.release(reflectors),
    };
  },
};
