import { InputError, OrthoblockError, Small, unitScale } from "@orthoblock/core";
import {
  clearBelowSubdiagonal,
  deflate,
  reflectionOnto,
  type Similarity,
  transform,
} from "./similarity.js";
import { conjugatePair, hasConjugatePair, nearerEigenvalue, oneEigenvector } from "./two-by-two.js";

/** re + i·im */
export interface Eigenvalue {
  readonly re: number;
  readonly im: number;
}

/** After this many sweeps without a deflation, one takes a shift that breaks cycles. */
const EXCEPTIONAL_PERIOD: number = 10;
/** From this many on, a subdiagonal entry need only be small against the whole matrix. */
const PATIENCE: number = 30;
const MOST_SWEEPS: number = 1000;

/** Where the unreduced block that ends in row `last` starts. The entry that cuts it off is zeroed. */
function unreducedStart(T: Small, last: number, floor: number): number {
  const { unitRoundoff, zero } = T.arithmetic;
  for (let k = last; k > 0; k--) {
    const neighbours = T.magnitude(k - 1, k - 1) + T.magnitude(k, k);
    if (T.magnitude(k, k - 1) > Math.max(2 * unitRoundoff * neighbours, floor)) continue;
    T.set(k, k - 1, zero);
    return k;
  }
  return 0;
}

/** A 2×2 matrix whose eigenvalues are the shifts of the next sweep. */
function shiftsFor(T: Small, last: number, sweeps: number): Small {
  if (sweeps % EXCEPTIONAL_PERIOD !== 0) return T.part(last - 1, last - 1, 2, 2);
  const { from, add } = T.arithmetic;
  const size = T.magnitude(last, last - 1) + T.magnitude(last - 1, last - 2);
  const centre = add(T.get(last, last), from(0.75 * size));
  const entries = [centre, from(size), from(-0.4375 * size), centre];
  return Small.of(T.arithmetic, 2, 2, (i, j) => entries[i + 2 * j]);
}

/** The first column of H − σI, or of (H − σI)(H − σ̄I) for a conjugate pair, up to a factor. */
function shiftedColumn(H: Small, shifts: Small): Small {
  const { arithmetic } = H;
  const { add, subtract, multiply } = arithmetic;
  if (!hasConjugatePair(shifts)) {
    const x = H.resized(2, 1);
    x.set(0, 0, subtract(x.get(0, 0), nearerEigenvalue(shifts)));
    return x;
  }
  const scale = arithmetic.from(unitScale(arithmetic, Math.max(H.norm(), shifts.norm())));
  const [h, s] = [H.scaled(scale), shifts.scaled(scale)];
  // Differences first: the expanded polynomial cancels when the shifts are close to the diagonal.
  const fromFirst = subtract(h.get(0, 0), s.get(0, 0));
  const products = subtract(multiply(h.get(0, 1), h.get(1, 0)), multiply(s.get(0, 1), s.get(1, 0)));
  const x = [
    add(multiply(fromFirst, subtract(h.get(0, 0), s.get(1, 1))), products),
    multiply(h.get(1, 0), add(fromFirst, subtract(h.get(1, 1), s.get(1, 1)))),
    multiply(h.get(1, 0), h.get(2, 1)),
  ];
  return Small.of(arithmetic, 3, 1, (i) => x[i]);
}

/** One implicitly shifted QR step on rows `first` to `last`: makes a bulge and chases it out. */
function sweep(form: Similarity, first: number, last: number, shifts: Small): void {
  const x = shiftedColumn(form.T.part(first, first, 3, 2), shifts);
  const degree = x.rows - 1;
  transform(form, reflectionOnto(x, first), first, Math.min(first + degree + 1, last) + 1);
  for (let j = first; j < last - 1; j++) {
    const bottom = Math.min(j + 1 + degree, last);
    clearBelowSubdiagonal(form, j, bottom - j - 1, Math.min(bottom + 1, last) + 1);
  }
}

/** Makes the 2×2 diagonal block at row `at` triangular, unless it holds a conjugate pair. */
export function splitBlock(form: Similarity, at: number): void {
  const block = form.T.part(at, at, 2, 2);
  if (block.magnitude(1, 0) === 0 || hasConjugatePair(block)) return;
  deflate(form, at, oneEigenvector(block));
}

function iterate(form: Similarity): void {
  const { T } = form;
  const noise = T.arithmetic.unitRoundoff * T.norm();
  for (let last = T.rows - 1, sweeps = 0; last > 0; ) {
    const first = unreducedStart(T, last, sweeps < PATIENCE ? 0 : noise);
    if (last - first < 2) {
      if (first < last) splitBlock(form, first);
      [last, sweeps] = [first - 1, 0];
    } else if (++sweeps > MOST_SWEEPS) {
      throw new OrthoblockError(`the QR algorithm did not converge in ${T.arithmetic.id}`);
    } else {
      sweep(form, first, last, shiftsFor(T, last, sweeps));
    }
  }
}

/** The power of two that brings the largest entry of a square, finite matrix near 1. */
export function entryScale(A: Small): number {
  if (A.rows !== A.cols) {
    throw new InputError(`eigenvalues need a square matrix, got ${A.rows}×${A.cols}`);
  }
  if (!A.isFinite()) throw new InputError("eigenvalues need a matrix with finite entries");
  const largest = A.data.reduce((most, word) => Math.max(most, Math.abs(word)), 0);
  return unitScale(A.arithmetic, largest);
}

/**
 * The Schur form A = ZTZᴴ, by Hessenberg reduction and Francis's QR algorithm. T is upper
 * triangular, but for a 2×2 diagonal block for each conjugate pair of a real matrix.
 *
 * @param withVectors - Without them Z has no rows, which saves about half of the work.
 * @see Golub and Van Loan, "Matrix computations", 2013, sections 7.4 and 7.5.
 */
export function schur(A: Small, withVectors: boolean = true): Similarity {
  const { arithmetic, rows: n } = A;
  const scale = entryScale(A);
  const T = A.scaled(arithmetic.from(scale));
  const form = { T, Z: Small.identity(arithmetic, withVectors ? n : 0, n) };
  for (let j = 0; j < n - 2; j++) clearBelowSubdiagonal(form, j, n - j - 2, n);
  iterate(form);
  return { T: T.scaled(arithmetic.from(1 / scale)), Z: form.Z };
}

/** The order, 1 or 2, of the diagonal block of a Schur form that starts in row `at`. */
export function blockOrder(T: Small, at: number): number {
  return at + 1 < T.rows && T.magnitude(at + 1, at) !== 0 ? 2 : 1;
}

/** The order of the diagonal block that ends just before row `end`. */
export function blockOrderBefore(T: Small, end: number): number {
  return end >= 2 ? blockOrder(T, end - 2) : 1;
}

/** The eigenvalues along the diagonal of a Schur form. In a conjugate pair, im > 0 comes first. */
export function diagonalValues(T: Small): Eigenvalue[] {
  const { real, imaginary } = T.arithmetic;
  const values: Eigenvalue[] = [];
  for (let at = 0; at < T.rows; at = values.length) {
    if (blockOrder(T, at) === 1) {
      values.push({ re: real(T.get(at, at)), im: imaginary(T.get(at, at)) });
    } else {
      const { re, im } = conjugatePair(T.part(at, at, 2, 2));
      values.push({ re, im }, { re, im: -im });
    }
  }
  return values;
}
