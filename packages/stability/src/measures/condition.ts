// Householder QR finds κ only up to 1/u. But the inverse W of its R factor still takes a factor of
// about 1/u out of κ, provided that AW is formed in twice the precision. A second QR finds the rest.
import {
  type Block,
  type DenseMatrix,
  float64,
  inner,
  loadBlock,
  norms,
  readBlock,
  Small,
  type Space,
  solveUpper,
  unitScale,
} from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import { doubled } from "@orthoblock/precision";
import { closing, fastestSpace } from "../open-space.js";
import { gramOf } from "./gram.js";
import { hermitianNorm } from "./hermitian-norm.js";
import { type MeasureOptions, ownArithmetic, plainArithmetic } from "./operands.js";
import { alone, gathered, isWide, largestOverRanks } from "./over-ranks.js";

type Options = Pick<MeasureOptions, "threads" | "ranks">;

/** An R factor gives κ to three digits while uκ stays below this. */
const RESOLVED: number = 1e-3;
/** Times u‖A‖₂: singular values are raised to this before W is formed, so that W stays bounded. */
const FLOOR: number = 8;
const PRODUCT_ROWS: number = 1024;

/** Runs `work` on a copy of `M` in the fastest space. */
function withBlock<T>(M: Small, { threads }: Options, work: (space: Space, X: Block) => T): T {
  const { arithmetic, rows } = M;
  return closing(fastestSpace(rows, { arithmetic, threads }), (space) =>
    work(space, loadBlock(space, M)),
  );
}

/** As `withBlock`, for a matrix of which each rank has its own rows. */
function withAllRows<T>(A: Small, options: Options, work: (space: Space, X: Block) => T): T {
  return withBlock(A, options, (local, X) => {
    const spread = options.ranks?.spread(local);
    return spread ? work(spread, spread.lift(X)) : work(local, X);
  });
}

function twoNorm(M: Small, options: Options): number {
  const dense = M.toDense();
  const scale = unitScale(float64, M.norm());
  return (
    Math.sqrt(hermitianNorm(gramOf(dense, plainArithmetic(dense), alone(options), scale))) / scale
  );
}

function triangularFactor(A: Small, options: Options): Small {
  return withAllRows(A, options, (space, X) => tsqr.factor(space, X).R);
}

/** W·R⁻¹ */
function divided(W: Small, R: Small, options: Options): Small {
  return withBlock(W, options, (space, X) => {
    space.solveRight(X, R);
    return readBlock(space, X);
  });
}

/** Whether the least singular value of `R` stands clear of the rounding errors that made it. */
function isResolved(R: Small, options: Options): boolean {
  const inverse = divided(Small.identity(R.arithmetic, R.cols), R, options);
  const kappa = twoNorm(R, options) * twoNorm(inverse, options);
  return kappa * R.arithmetic.unitRoundoff <= RESOLVED;
}

/** A·W, summed in twice the precision and rounded once. */
function accurateProduct(A: Small, W: Small, options: Options): Small {
  const product = new Small(A.arithmetic, A.rows, W.cols);
  for (let from = 0; from < A.rows; from += PRODUCT_ROWS) {
    const rows = A.part(from, 0, Math.min(PRODUCT_ROWS, A.rows - from), A.cols);
    const [part] = withBlock(W, options, (space, X) =>
      space.reduce(inner(loadBlock(space, rows.adjoint()), X, doubled(A.arithmetic))),
    );
    product.place(from, 0, part.in(A.arithmetic));
  }
  return product;
}

/** A matrix B with AB orthonormal, so that ‖B‖₂ = 1/σ_min(A); none if A is singular. */
function orthonormalizer(A: Small, R: Small, options: Options): Small | undefined {
  const { arithmetic, cols } = A;
  const I = Small.identity(arithmetic, cols);
  if (isResolved(R, options)) return divided(I, R, options);
  const floor = arithmetic.from(FLOOR * arithmetic.unitRoundoff * twoNorm(R, options));
  const W = solveUpper(triangularFactor(R.above(I.scaled(floor)), alone(options)), I);
  const second = triangularFactor(accurateProduct(A, W, options), options);
  return isResolved(second, options) ? divided(W, second, options) : undefined;
}

/** M·diag(factors) */
function timesByColumn(M: Small, factors: readonly number[]): Small {
  const { arithmetic, rows } = M;
  const product = new Small(arithmetic, rows, M.cols);
  for (const [j, factor] of factors.entries()) {
    arithmetic.axpy(rows, arithmetic.from(factor), M.data, j * rows, product.data, j * rows);
  }
  return product;
}

function columnScales(A: Small, options: Options): number[] {
  const [sizes] = withAllRows(A, options, (space, X) => space.reduce(norms(X)));
  return Array.from({ length: A.cols }, (_, j) => unitScale(float64, sizes.magnitude(0, j)));
}

/**
 * κ = σ_max/σ_min of the matrix exactly as it is stored, to three digits. It is NaN if an entry is
 * not finite, and 1 for an empty matrix.
 *
 * It is infinite if the matrix is singular to twice its precision: if κ exceeds about 1e28 (1e60
 * with low words) even with the columns scaled to unit norm.
 */
export function conditionNumber(X: DenseMatrix, options: Options = {}): number {
  const largest = largestOverRanks(X, "X", options);
  if (Number.isNaN(largest)) return Number.NaN;
  const wide = isWide(X, options);
  if (wide && options.ranks) return conditionNumber(gathered(X, options), alone(options));
  if (X.cols === 0 || (wide && X.rows === 0)) return 1;
  const arithmetic = ownArithmetic(X);
  const whole = Small.from(arithmetic, X).scaled(arithmetic.from(unitScale(float64, largest)));
  const tall = wide ? whole.adjoint() : whole;

  const D = columnScales(tall, options);
  const A = timesByColumn(tall, D);
  const R = triangularFactor(A, options);
  const B = orthonormalizer(A, R, options);
  if (!B) return Number.POSITIVE_INFINITY;
  const inverseD = D.map((scale) => 1 / scale);
  // σ_max = ‖RD⁻¹‖₂ and 1/σ_min = ‖DB‖₂.
  return (
    twoNorm(timesByColumn(R, inverseD), options) * twoNorm(timesByColumn(B.adjoint(), D), options)
  );
}
