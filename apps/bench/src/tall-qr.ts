import { join } from "node:path";
import type { DenseMatrix } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { writeMatrix } from "@orthoblock/io/node";
import { lossOfOrthogonality } from "@orthoblock/stability";
import { allocate, applySketch, type QrOptions, qr } from "orthoblock";
import { fastestScipy } from "./scipy.js";
import { type Comparison, type Settings, type Timing, time } from "./timing.js";

export const TALL_SHAPES: readonly (readonly [rows: number, cols: number])[] = [
  [1e6, 8],
  [1e6, 32],
  [2e5, 128],
];

/** `qr` in place on a copy of X. */
export function timeQr(X: DenseMatrix, options: QrOptions, { threads, repeats }: Settings): Timing {
  const Y = allocate(X.rows, X.cols, { precision: options.precision });
  const { seconds, result } = time(
    repeats,
    () => qr(Y, { ...options, overwrite: true, threads }),
    () => Y.data.set(X.data),
  );
  const { sketch, orthonormal } = result;
  const accuracy = lossOfOrthogonality(
    sketch && orthonormal === "sketch" ? applySketch(sketch, Y) : Y,
  );
  Y.release();
  return { name: result.method, seconds, accuracy };
}

/** The default `qr` and TSQR in place, beside LAPACK's geqrf and orgqr in place. */
export async function* tallQr(settings: Settings): AsyncGenerator<Comparison> {
  for (const [rows, cols] of TALL_SHAPES) {
    const X = logscaled(rows, cols, 1e6);
    const file = join(settings.folder, "X.npy");
    await writeMatrix(file, X);
    const ours = [timeQr(X, {}, settings), timeQr(X, { muscle: "tsqr" }, settings)];
    const peers = fastestScipy(settings, ["qr", file, settings.repeats]);
    for (const timing of ours)
      yield { work: `qr in place, ${rows}×${cols}, κ = 1e6`, ours: timing, peers };
  }
}
