import { type DenseMatrix, type Sketch, sketchOf } from "@orthoblock/core";
import { loadMatrix } from "../input/load.js";
import { type MatrixInput, toMatrix } from "../input/matrix.js";
import { checkKeys } from "../input/options.js";
import type { ArrayOf, Precision } from "../precisions.js";
import { together } from "../ranks.js";
import { smallResult } from "../results.js";
import { COMMON_KEYS, type CommonOptions, settingOf } from "../setting.js";
import { closing, openSpace } from "../spaces.js";

/**
 * ΘX, for the sketch of a result or one from @orthoblock/sketches.
 *
 * @example
 * const { Q, sketch } = qr(X, { muscle: "rgs" });
 * const S = applySketch(sketch, Q); // orthonormal
 */
export function applySketch<P extends Precision = "float64">(
  sketch: Sketch,
  X: MatrixInput,
  options: CommonOptions<P> = {},
): DenseMatrix<ArrayOf<P>> {
  return together(options, () => {
    checkKeys(options, COMMON_KEYS);
    const matrix = toMatrix(X, "X");
    return closing(
      openSpace(matrix.rows, settingOf(options, matrix.field), matrix.cols),
      (space) => {
        const [P] = space.reduce(sketchOf(loadMatrix(space, matrix), sketch));
        return smallResult(P) as DenseMatrix<ArrayOf<P>>;
      },
    );
  });
}
