import { Small, unitScale } from "@orthoblock/core";
import { balance, scaleRows } from "./balance.js";
import {
  blockOrder,
  blockOrderBefore,
  diagonalValues,
  type Eigenvalue,
  entryScale,
  schur,
} from "./schur.js";
import { solveSylvester } from "./sylvester.js";
import { conjugatePair } from "./two-by-two.js";

export interface Eigensystem {
  /** In no set order. A real matrix's pairs are exact conjugates and adjacent, im > 0 first. */
  readonly values: Eigenvalue[];
  /**
   * Eigenvectors of norm 1, in the matrix's arithmetic. For a real matrix's pair at j and j + 1,
   * those columns hold the real and the imaginary part of the eigenvector of value j.
   */
  readonly vectors: Small;
}

/** The eigenvector, or the two parts of one, of the diagonal block of T that starts in row `at`. */
function backSubstitute(T: Small, at: number): Small {
  const { arithmetic, rows: n } = T;
  const q = blockOrder(T, at);
  const B = T.part(at, at, q, q);
  // Rows from `end` on are solved. Those above hold their right-hand sides.
  let X = T.part(0, at, at, q).resized(n, q).place(at, 0, Small.identity(arithmetic, q));
  for (let end = at; end > 0; ) {
    const p = blockOrderBefore(T, end);
    end -= p;
    const solved = solveSylvester(T.part(end, end, p, p), B, X.part(end, 0, p, q));
    X.place(end, 0, solved);
    const size = solved.norm();
    if (size > 2) X = X.scaled(arithmetic.from(unitScale(arithmetic, size)));
    for (let j = 0; j < q; j++) {
      for (let k = end; k < end + p; k++)
        arithmetic.axpy(end, X.get(k, j), T.data, k * n, X.data, j * n);
    }
  }
  return q === 2 ? X.times(conjugatePair(B).parts) : X;
}

/** The eigenvectors of a Schur form, as `Eigensystem` stores them, after a change of basis. */
export function schurEigenvectors(T: Small, inBasis: (X: Small) => Small = (X) => X): Small {
  const { arithmetic, rows: n } = T;
  const scaled = T.scaled(arithmetic.from(entryScale(T)));
  const vectors = new Small(arithmetic, n, n);
  for (let at = 0; at < n; at += blockOrder(scaled, at)) {
    const X = inBasis(backSubstitute(scaled, at));
    const near = X.scaled(arithmetic.from(unitScale(arithmetic, X.norm())));
    vectors.place(0, at, near.scaled(arithmetic.from(1 / near.norm())));
  }
  return vectors;
}

function balanced(A: Small): { B: Small; D: number[]; unscale: (value: Eigenvalue) => Eigenvalue } {
  const scale = entryScale(A);
  return {
    ...balance(A.scaled(A.arithmetic.from(scale))),
    unscale: ({ re, im }) => ({ re: re / scale, im: im / scale }),
  };
}

/** The eigenvalues of a square matrix, as `eigen` gives them. */
export function eigenvalues(A: Small): Eigenvalue[] {
  const { B, unscale } = balanced(A);
  return diagonalValues(schur(B, false).T).map(unscale);
}

/**
 * The eigenvalues and right eigenvectors of a square matrix, by balancing and the QR algorithm.
 *
 * @throws InputError if the matrix is not square or not finite.
 */
export function eigen(A: Small): Eigensystem {
  const { B, D, unscale } = balanced(A);
  const { T, Z } = schur(B);
  return {
    values: diagonalValues(T).map(unscale),
    vectors: schurEigenvectors(T, (X) => scaleRows(Z.times(X), D)),
  };
}
