import {
  type CsrLike,
  type DenseMatrix,
  type Field,
  type FloatArray,
  InputError,
  isCsr,
  type Small,
} from "@orthoblock/core";
import type { Reason } from "@orthoblock/krylov";
import {
  checkLength,
  type DenseLike,
  type MatrixInput,
  toColumn,
  type VectorInput,
} from "../input/matrix.js";
import type { ArrayOf, Precision } from "../precisions.js";
import { together } from "../ranks.js";
import { smallResult } from "../results.js";
import { settingOf } from "../setting.js";
import { explain } from "../solve/explain.js";
import { closing, openSpace } from "../spaces.js";
import { denseLeastSquares, rowsOfDamping } from "./dense.js";
import { type IterativeSolution, iterativeLeastSquares } from "./iterative.js";
import { isMatrixFree, type MatrixFree, toRectangular } from "./operators.js";
import { checkOptions, type LstsqMethod, type LstsqOptions } from "./options.js";

export interface LstsqResult<Data extends FloatArray = Float64Array> {
  readonly x: Data;
  /** In double-double, what float64 cannot hold: each number is `x[k] + low[k]`. */
  readonly low?: Data;
  /** If complex, `x` holds real and imaginary parts in turn. */
  readonly field: Field;
  /** NaN after an iteration, which does not find it. */
  readonly rank: number;
  /** ‖b − Ax‖₂ of the x returned, also if that has underflowed. */
  readonly residualNorm: number;
  readonly backend: string;
}

/** What `lstsq` says of how it found x. All but the first two come from an iteration only. */
export interface LstsqReport {
  readonly method: Exclude<LstsqMethod, "auto">;
  /** Of an iteration, it is said only of the true residual. */
  readonly converged: boolean;
  readonly reason?: Reason;
  /** One line on how it ended, and what to try if it fell short. */
  readonly message?: string;
  readonly iterations?: number;
  /** ‖Aᴴr‖/‖Aᴴb‖ of the x returned, or the same for A with unit columns if that is larger. */
  readonly normalResidual?: number;
  /** Entry k estimates that after k iterations. */
  readonly history?: number[];
  readonly preconditioner?: string;
}

type Solution = LstsqReport & Pick<LstsqResult, "rank" | "residualNorm"> & { readonly x: Small };

/** Up to this many entries and multiply-adds, `auto` makes a sparse A dense. */
const FEW_ENTRIES: number = 2 ** 25;
const LITTLE_WORK: number = 2 ** 35;
/** Up to this many entries, it does so after an iteration that has failed. */
const MOST_ENTRIES: number = 2 ** 28;
/** The tolerance, in roundoffs, of an iteration that stands in for a factorization. */
const FULL_ACCURACY: number = 256;

/**
 * The x that minimizes ‖b − Ax‖₂, for A of any shape; the shortest such x if the rank is deficient.
 *
 * @throws InputError for malformed input, an entry that is not finite, or an x that overflows.
 * @example
 * import { lstsq } from "orthoblock";
 * const { x, rank } = lstsq([[1, 0], [1, 1], [1, 2]], [1, 3, 5]); // x = (1, 2)
 */
export function lstsq<P extends Precision = "float64">(
  A: MatrixInput | MatrixFree,
  b: VectorInput,
  options: LstsqOptions<P> = {},
): LstsqResult<ArrayOf<P>> & LstsqReport {
  return together(options, () => leastSquares(A, b, options));
}

/** The methods to try in turn, on a stored matrix. */
function methodsFor(A: DenseLike | CsrLike, options: LstsqOptions): [Solution["method"], "qr"?] {
  const { method = "auto", damping, ranks, rcond, preconditioner, maxIterations } = options;
  if (method !== "auto") return [method];
  if (rcond !== undefined || !(isCsr(A) || damping || preconditioner)) return ["qr"];
  const rows = (ranks?.sum(Float64Array.of(A.rows))[0] ?? A.rows) + (damping ? A.cols : 0);
  const entries = rows * A.cols;
  const isSmall = entries <= FEW_ENTRIES && entries * Math.min(rows, A.cols) <= LITTLE_WORK;
  if (!preconditioner && (isSmall || (!isCsr(A) && rows >= 2 * A.cols))) return ["qr"];
  return entries <= MOST_ENTRIES && maxIterations === undefined ? ["lsmr", "qr"] : ["lsmr"];
}

function reportOf(outcome: IterativeSolution, method?: LstsqMethod): Solution {
  const { x, reason, iterations, history, residual, residualNorm, preconditioner } = outcome;
  const cause =
    reason === "non-finite"
      ? undefined
      : "try a preconditioner, damping, more iterations or a looser rtol, and check any applyAdjoint";
  return {
    ...{ x, rank: Number.NaN, residualNorm, method: method === "lsqr" ? method : "lsmr" },
    converged: reason === "converged",
    reason,
    message: explain({ reason, iterations, relativeResidual: residual, cause }),
    ...{ iterations, normalResidual: residual, history, preconditioner },
  };
}

function leastSquares<P extends Precision>(
  input: MatrixInput | MatrixFree,
  b: VectorInput,
  options: LstsqOptions<P>,
): LstsqResult<ArrayOf<P>> & LstsqReport {
  checkOptions(options);
  const { method, damping, rcond, preconditioner: given } = options;
  const [A, column] = [toRectangular(input, "A"), toColumn(b, "b")];
  const N =
    given && typeof given !== "string" ? toRectangular(given, "the preconditioner") : undefined;
  checkLength(column, "b", A.rows, `A has ${A.rows} rows`);
  const setting = settingOf(options, A.field, column.field, N?.field);

  const iterate = (rtol: number | undefined = options.rtol): Solution =>
    closing(openSpace(A.rows, setting, A.cols), (space) =>
      reportOf(iterativeLeastSquares(space, A, column, N, { ...options, rtol }), method),
    );
  const factor = (matrix: DenseLike | CsrLike): Solution =>
    closing(openSpace(A.rows + rowsOfDamping(A.cols, options), setting, A.cols), (space) => ({
      ...denseLeastSquares(space, matrix, column, { rcond, damping }),
      method: "qr",
      converged: true,
    }));

  let solution: Solution;
  if (!isMatrixFree(A)) {
    const [first, second] = methodsFor(A, options);
    // Where a factorization is affordable, the iteration must do as well as that.
    const rtol = options.rtol ?? (second && FULL_ACCURACY * setting.arithmetic.unitRoundoff);
    solution = first === "qr" ? factor(A) : iterate(rtol);
    if (second && !solution.converged && solution.reason !== "stopped") solution = factor(A);
  } else if (method === "qr" || rcond !== undefined) {
    throw new InputError("qr and its rcond need the entries of A, which is given by functions");
  } else solution = iterate();

  const { data, low } = smallResult(solution.x) as DenseMatrix<ArrayOf<P>>;
  const { arithmetic, backend } = setting;
  return { ...solution, x: data, ...(low && { low }), field: arithmetic.field, backend };
}
