import { type Cell, conditionNumber, planSweep } from "@orthoblock/stability";
import type { Conditions, Source, Step } from "./api.js";
import { arithmeticOf, muscleOf, skeletonOf } from "./by-id.js";
import { loadTall } from "./source.js";

interface Request extends Conditions {
  readonly source: Source;
  readonly skeletons: readonly (string | null)[];
  readonly muscles: readonly string[];
}

export interface MatrixFacts {
  readonly rows: number;
  readonly cols: number;
  readonly kappa: number;
}

/** The cells row by row, and last the facts of the matrix, since κ can take long. */
export function* heatMap(request: Request): Iterable<Step<Cell | MatrixFacts>> {
  const matrix = loadTall(request.source);
  const { total, cellAt } = planSweep({
    matrices: [{ id: "X", matrix }],
    skeletons: request.skeletons.map(skeletonOf),
    muscles: request.muscles.map(muscleOf),
    precisions: [arithmeticOf(request.precision)],
    blockSize: request.blockSize,
  });
  for (let k = 0; k < total; k++) yield { value: cellAt(k), share: (k + 1) / (total + 1) };
  const { rows, cols } = matrix;
  yield { value: { rows, cols, kappa: conditionNumber(matrix) }, share: 1 };
}
