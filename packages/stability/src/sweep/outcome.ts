import {
  InputError,
  loadBlock,
  type Muscle,
  type Small,
  type Space,
  sketchOf,
} from "@orthoblock/core";
import { type MeasureOptions, ownArithmetic } from "../measures/operands.js";
import { lossOfOrthogonality } from "../measures/orthogonality.js";
import type { Problem } from "./problem.js";

/** What became of one factorization. */
export type Outcome =
  | {
      readonly status: "factored";
      readonly reductions: number;
      readonly lossOfOrthogonality: number;
      /** Set if the method makes only ΘQ orthonormal. The loss is then that of ΘQ. */
      readonly sketched?: true;
      readonly residual: number;
      readonly choleskyResidual: number;
    }
  | {
      readonly status: "breakdown";
      readonly reductions: number;
      /** The first column that was not accepted or not finite, counting from 0. */
      readonly column: number;
    }
  | { readonly status: "refused"; readonly reason: string };

/** The first column of `M` with an entry that is not finite, or else the number of columns. */
function finiteColumns({ data, cols }: Small): number {
  for (let k = 0; k < data.length; k++) {
    if (!Number.isFinite(data[k])) return Math.floor(k / (data.length / cols));
  }
  return cols;
}

function factorAndMeasure(
  space: Space,
  method: Muscle,
  problem: Problem,
  options: MeasureOptions,
): Outcome {
  const { arithmetic, X, Q, residuals } = problem;
  const block = loadBlock(space, X);
  const drawn = method.defaultSketch?.(X.rows, X.cols);
  const { R, accepted, sketched } = method.factor(drawn ? space.withSketch(drawn) : space, block);
  const { reductions } = space;
  if (accepted < X.cols) return { status: "breakdown", reductions, column: accepted };
  space.read(block, X.low ? Q : Q.data);
  const sketch = method.orthonormal === "sketch" ? (sketched?.sketch ?? drawn) : undefined;
  // Sketched afresh, and finely, because the method's own ΘQ may have drifted from that of its Q.
  const [S] = sketch ? space.reduce(sketchOf(block, sketch, { arithmetic: ownArithmetic(X) })) : [];
  space.release(block);
  const column = Math.min(finiteColumns(Q), finiteColumns(R));
  if (column < X.cols) return { status: "breakdown", reductions, column };
  const q = X.low ? Q.toDense() : { ...X, data: Q.data };
  const r = R.in(arithmetic).toDense();
  return {
    status: "factored",
    reductions,
    lossOfOrthogonality: lossOfOrthogonality(S?.toDense() ?? q, options),
    ...(S && { sketched: true }),
    residual: residuals.ofProduct(q, r),
    choleskyResidual: residuals.ofCholesky(r),
  };
}

/** Runs one method on one problem. Errors other than a refusal are faults, and are not caught. */
export function outcomeOf(
  space: Space,
  method: Muscle,
  problem: Problem,
  options: MeasureOptions,
): Outcome {
  try {
    return factorAndMeasure(space, method, problem, options);
  } catch (error) {
    if (error instanceof InputError) return { status: "refused", reason: error.message };
    throw error;
  }
}
