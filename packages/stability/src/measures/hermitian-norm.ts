import { float64, Random, Small, unitScale } from "@orthoblock/core";
import { complex } from "@orthoblock/precision";

/** Enough for three digits even where the eigenvalues crowd towards the largest. */
const MOST_STEPS: number = 64;
const BISECTIONS: number = 50;

/** A symmetric tridiagonal matrix: α on the diagonal, and β[k] between rows k − 1 and k. */
interface Tridiagonal {
  readonly alpha: number[];
  readonly beta: number[];
}

/** The extreme eigenvalues converge without reorthogonalization, and no others are wanted. */
function lanczos(H: Small): Tridiagonal {
  const { arithmetic, rows } = H;
  const { from, real, axpy, dot } = arithmetic;
  const random = new Random(0);
  const T: Tridiagonal = { alpha: [], beta: [] };
  let previous = new Small(arithmetic, rows, 1);
  let w = Small.of(arithmetic, rows, 1, (i) => from(random.normal(i)));
  for (let step = 0; step < Math.min(2 * rows, MOST_STEPS); step++) {
    const beta = w.norm();
    if (beta <= arithmetic.unitRoundoff) break;
    const v = w.scaled(from(1 / beta));
    w = H.adjointTimes(v);
    axpy(rows, from(-beta), previous.data, 0, w.data, 0);
    const alpha = real(dot(rows, v.data, 0, w.data, 0));
    axpy(rows, from(-alpha), v.data, 0, w.data, 0);
    T.alpha.push(alpha);
    T.beta.push(step === 0 ? 0 : beta);
    previous = v;
  }
  return T;
}

/** Whether bound·I − sign·T is positive definite: so it is if all its pivots are positive. */
function isBelow({ alpha, beta }: Tridiagonal, sign: number, bound: number): boolean {
  let pivot = 1;
  for (let k = 0; k < alpha.length && pivot > 0; k++) {
    pivot = bound - sign * alpha[k] - (beta[k] * beta[k]) / pivot;
  }
  return pivot > 0;
}

/** ‖H‖₂ of a Hermitian matrix, in O(n²) operations. It is infinite if an entry is not finite. */
export function hermitianNorm(matrix: Small): number {
  const H = matrix.in(matrix.arithmetic.field === "complex" ? complex(float64) : float64);
  const frobenius = H.norm();
  if (frobenius === 0) return 0;
  if (!Number.isFinite(frobenius)) return Number.POSITIVE_INFINITY;
  const scale = unitScale(float64, frobenius);
  const T = lanczos(H.scaled(H.arithmetic.from(scale)));
  let [below, above] = [0, frobenius * scale];
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (below + above) / 2;
    if (isBelow(T, 1, middle) && isBelow(T, -1, middle)) above = middle;
    else below = middle;
  }
  return above / scale;
}
