// κ of the first columns of Q, which is how the papers on randomized methods judge a basis.
import { float64, Small } from "@orthoblock/core";
import { conditionNumber } from "@orthoblock/stability";
import { applySketch, BreakdownError, type DenseMatrix, type QrOptions, qr } from "orthoblock";
import type { Experiment, Settings } from "../figure.js";
import type { Point, Quantity } from "../points.js";
import { drawCurves } from "./curves.js";
import { denseMatrix, spanOf } from "./matrices.js";

interface Plan {
  readonly matrix: string;
  /** The numbers of columns at which κ is measured. */
  readonly columns: readonly number[];
  readonly sketchSize: number;
  readonly deterministic: Readonly<Record<string, QrOptions>>;
  readonly randomized: Readonly<Record<string, QrOptions>>;
  readonly quantities: readonly Quantity[];
}

function inFloat64(matrix: DenseMatrix): DenseMatrix {
  return { ...matrix, data: Float64Array.from(matrix.data) };
}

/** The first j columns of a matrix have the κ of the leading j×j part of its R factor. */
function conditions(M: DenseMatrix, columns: readonly number[], settings: Settings): number[] {
  const { backend, threads } = settings;
  const R = Small.from(float64, qr(M, { backend, threads }).R);
  return columns.map((j) => conditionNumber(R.resized(j, j).toDense(), settings));
}

function pointsOf(plan: Plan, method: string, options: QrOptions, settings: Settings): Point[] {
  const { matrix, columns } = plan;
  const { seed, backend, threads } = settings;
  const X = denseMatrix(matrix, seed);
  const points = columns.map((j) => ({ method, matrix, rows: X.rows, cols: X.cols, columns: j }));
  try {
    const { Q, sketch } = qr(X, { ...options, precision: "float32", backend, threads });
    const basis = inFloat64(Q);
    const plain = conditions(basis, columns, settings);
    const wanted = sketch && plan.quantities.includes("sketchCondition");
    const sketched = wanted && conditions(applySketch(sketch, basis), columns, settings);
    return points.map((point, k) => ({
      ...point,
      condition: plain[k],
      ...(sketched && { sketchCondition: sketched[k] }),
    }));
  } catch (error) {
    if (!(error instanceof BreakdownError)) throw error;
    return points.map((point) => ({ ...point, status: "breakdown" }));
  }
}

/** Factors one matrix in float32 by each method, and measures in float64. */
export function basisCondition(plan: Plan): Experiment {
  const { matrix, sketchSize, quantities } = plan;
  const sketch = { sketch: "sparse-sign", sketchSize };
  return {
    setup: `${spanOf([matrix])} in float32, with a ${sketch.sketch} sketch of ${sketchSize} rows`,
    runs: Object.entries({ ...plan.deterministic, ...plan.randomized }).map(
      ([method, options]) =>
        (settings) => {
          const drawn = method in plan.randomized && { ...sketch, seed: settings.seed };
          return pointsOf(plan, method, { ...options, ...drawn }, settings);
        },
    ),
    draw: (points) => drawCurves({ against: "columns", quantities }, points),
  };
}
