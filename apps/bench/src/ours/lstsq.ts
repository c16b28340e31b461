import type { CsrMatrix } from "@orthoblock/core";
import { multiply } from "@orthoblock/gallery";
import { transposed } from "@orthoblock/sparse";
import { type LstsqOptions, lstsq } from "orthoblock";
import { loadRegression, type Regression } from "../inputs/regressions.js";
import { secondsOf } from "../measure/clock.js";
import type { Contestant } from "../measure/contestant.js";

/** The default tolerance. */
export const LSTSQ_LIMIT: number = 1e-8;

/** ‖Aᵀ(b − Ax)‖/‖Aᵀb‖ */
function normalResidual(A: CsrMatrix, b: Float64Array, x: Float64Array): number {
  const [T, image] = [transposed(A), multiply(A, x)];
  const [left, first] = [b.map((value, i) => value - image[i]), b].map((r) =>
    multiply(T, r).reduce((sum, value) => sum + value * value, 0),
  );
  return Math.sqrt(left / first);
}

/** The plain call. Its time includes checking and copying the matrix. */
export function ourLstsq(
  problem: Regression,
  options: LstsqOptions<"float64">,
): Contestant & { readonly inputBytes: number } {
  const { A, b } = loadRegression(problem);
  let result: ReturnType<typeof lstsq<"float64">>;
  return {
    name: "lstsq",
    inputBytes: [A.indptr, A.indices, A.data, b].reduce((sum, each) => sum + each.byteLength, 0),
    run: () =>
      secondsOf(() => {
        result = lstsq(A, b, options);
      }),
    check: () => ({
      error: normalResidual(A, b, result.x),
      limit: LSTSQ_LIMIT,
      detail: `${result.backend}, ${result.iterations} iterations`,
    }),
  };
}
