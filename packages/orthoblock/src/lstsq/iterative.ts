// Least squares by products with A, which is never made dense.
import {
  type Arithmetic,
  type CsrLike,
  InputError,
  isCsr,
  loadBlock,
  readBlock,
  type Small,
  type Space,
} from "@orthoblock/core";
import {
  type Adjoinable,
  defaultRtol,
  type LeastSquaresOutcome,
  lsmr,
  lsqr,
  solveLeastSquares,
} from "@orthoblock/krylov/internal";
import { fromDense } from "@orthoblock/sparse";
import { checkFinite } from "../input/finite.js";
import type { DenseLike } from "../input/matrix.js";
import { spreadOf, stoppingTogether } from "../ranks.js";
import { columnNorms } from "./column-norms.js";
import {
  domainOf,
  isMatrixFree,
  loadDiagonal,
  loadRectangular,
  type Rectangular,
} from "./operators.js";
import type { LstsqOptions } from "./options.js";

export interface IterativeSolution extends LeastSquaresOutcome {
  readonly x: Small;
  /** The one that the last iteration had. */
  readonly preconditioner: string;
}

/** Columns whose norms differ by no more than this gain little from scaling. */
const EVEN: number = 4;
/** Past this, an iteration without scaling is hopeless. */
const UNEVEN: number = 1e3;
/** In between, `auto` first tries this long for the x that is shortest in the caller's units. */
const UNSCALED_ITERATIONS: number = 100;

/** The iteration from which `auto` scales the columns. Those of a wide A it leaves alone. */
function startOfScaling(norms: Float64Array, rows: number, damping: number): number {
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (let j = 0; j < norms.length; j++) {
    if (norms[j] > 0) least = Math.min(least, norms[j]);
    most = Math.max(most, norms[j]);
  }
  if (most <= EVEN * least || rows < norms.length) return Number.POSITIVE_INFINITY;
  return most > UNEVEN * least || damping > 0 ? 0 : UNSCALED_ITERATIONS;
}

/** An empty column gets 0. Norms within the range of the arithmetic spare A the check of its entries. */
function reciprocalsOf(norms: Float64Array, A: CsrLike, arithmetic: Arithmetic): Float64Array {
  const reciprocals = new Float64Array(norms.length);
  let areInRange = true;
  for (let j = 0; j < norms.length; j++) {
    const isOrdinary =
      norms[j] >= arithmetic.smallestNormal && norms[j] <= arithmetic.largestFinite;
    if (isOrdinary) reciprocals[j] = 1 / norms[j];
    else areInRange &&= norms[j] === 0;
  }
  if (!areInRange) checkFinite(A, "A", arithmetic);
  return reciprocals;
}

function loadGiven(domain: Space, N: Rectangular): Adjoinable {
  if (N.rows !== domain.rows || N.cols !== domain.rows) {
    const sizes = `${domain.rows}×${domain.rows}, but it is ${N.rows}×${N.cols}`;
    throw new InputError(`the preconditioner must be ${sizes}`);
  }
  if (!isMatrixFree(N)) checkFinite(N, "the preconditioner", domain.arithmetic);
  return loadRectangular(domain, domain, N, "right");
}

/** @param given - The caller's own preconditioner. */
export function iterativeLeastSquares(
  range: Space,
  input: Rectangular,
  column: DenseLike,
  given: Rectangular | undefined,
  options: LstsqOptions,
): IterativeSolution {
  const {
    method = "auto",
    damping = 0,
    preconditioner,
    onIteration,
  } = stoppingTogether(range, options);
  const { arithmetic } = range;
  if (spreadOf(range) && (given || isMatrixFree(input))) {
    throw new InputError("on ranks, lstsq takes a stored A, and a preconditioner only by its id");
  }
  const matrix = isMatrixFree(input) || isCsr(input) ? input : fromDense(input);
  if (isMatrixFree(matrix) && preconditioner === "column-norms") {
    throw new InputError("column-norms needs the entries of A, which is given by functions");
  }
  const norms = isMatrixFree(matrix) ? undefined : columnNorms(range, matrix, damping);
  const reciprocals = norms && reciprocalsOf(norms, matrix as CsrLike, arithmetic);
  checkFinite(column, "b", arithmetic);

  const domain = domainOf(range, matrix.cols);
  const toUnitColumns = reciprocals && loadDiagonal(domain, reciprocals);
  const chooses = norms && method === "auto" && preconditioner === undefined;
  const isNamed = given || preconditioner === "column-norms";
  const from = chooses ? startOfScaling(norms, range.rows, damping) : isNamed ? 0 : Infinity;
  const N = given ? loadGiven(domain, given) : toUnitColumns;

  const A = loadRectangular(range, domain, matrix, "A");
  const [b, x] = [loadBlock(range, column), domain.allocate(1)];
  const outcome = solveLeastSquares(
    { range, domain, A, b, x, damping, toUnitColumns },
    {
      recurrence: method === "lsqr" ? lsqr : lsmr,
      rtol: options.rtol ?? defaultRtol(arithmetic),
      maxIterations:
        options.maxIterations ?? Math.min(100 + 20 * Math.min(range.rows, domain.rows), 20_000),
      preconditionerAt: (iteration) => (iteration >= from ? N : undefined),
      onIteration,
    },
  );
  const used = from > 0 && outcome.iterations <= from ? "none" : given ? "given" : "column-norms";
  return { ...outcome, x: readBlock(domain, x), preconditioner: used };
}
