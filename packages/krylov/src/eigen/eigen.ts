import { Small, unitScale } from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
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

/** The eigenvector of T for the 1×1 `value`, from that of the diagonal block in row `at`. */
function backSubstitute(T: Small, at: number, value: Small, ofBlock: Small): Small {
  const { arithmetic, rows: n } = T;
  // Rows from `end` on are solved. Those above hold their right-hand sides.
  let x = T.part(0, at, at, ofBlock.rows).times(ofBlock).resized(n, 1).place(at, 0, ofBlock);
  for (let end = at; end > 0; ) {
    const p = blockOrderBefore(T, end);
    end -= p;
    const solved = solveSylvester(T.part(end, end, p, p), value, x.part(end, 0, p, 1));
    x.place(end, 0, solved);
    const size = solved.norm();
    if (size > 2) x = x.scaled(arithmetic.from(unitScale(arithmetic, size)));
    for (let k = end; k < end + p; k++) arithmetic.axpy(end, x.get(k, 0), T.data, k * n, x.data, 0);
  }
  return x;
}

/**
 * The eigenvector, or the two parts of one, of the diagonal block of T that starts in row `at`. A
 * pair is solved for in complex numbers, since a real basis of its plane can be ill conditioned.
 */
function eigenvectorAt(T: Small, at: number): Small {
  const { arithmetic, rows: n } = T;
  if (blockOrder(T, at) === 1) {
    return backSubstitute(T, at, T.part(at, at, 1, 1), Small.identity(arithmetic, 1));
  }
  const { parts } = conjugatePair(T.part(at, at, 2, 2));
  const field = complex(arithmetic);
  // A complex column has the words of the real matrix with its parts as two rows.
  const ofBlock = new Small(field, 2, 1, parts.adjoint().data);
  const whole = T.in(field);
  const image = whole.part(at + 1, at, 1, 2).times(ofBlock);
  const value = image.scaled(field.divide(field.one, ofBlock.get(1, 0)));
  const x = backSubstitute(whole, at, value, ofBlock);
  return new Small(arithmetic, 2, n, x.data).adjoint();
}

/** The eigenvectors of a Schur form, as `Eigensystem` stores them, after a change of basis. */
export function schurEigenvectors(T: Small, inBasis: (X: Small) => Small = (X) => X): Small {
  const { arithmetic, rows: n } = T;
  const scaled = T.scaled(arithmetic.from(entryScale(T)));
  const vectors = new Small(arithmetic, n, n);
  for (let at = 0; at < n; at += blockOrder(scaled, at)) {
    const X = inBasis(eigenvectorAt(scaled, at));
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
