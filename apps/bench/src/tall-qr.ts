import { join } from "node:path";
import { logscaled } from "@orthoblock/gallery";
import { writeMatrix } from "@orthoblock/io/node";
import { lossOfOrthogonality } from "@orthoblock/stability";
import { allocate, qr } from "orthoblock";
import { fastestScipy } from "./scipy.js";
import { type Comparison, type Settings, time } from "./timing.js";

export const TALL_SHAPES: readonly (readonly [rows: number, cols: number])[] = [
  [1e6, 8],
  [1e6, 32],
  [2e5, 128],
];

/** The default `qr` in place, beside LAPACK's geqrf and orgqr in place. */
export async function* tallQr(settings: Settings): AsyncGenerator<Comparison> {
  const { threads, repeats, folder } = settings;
  for (const [rows, cols] of TALL_SHAPES) {
    const X = logscaled(rows, cols, 1e6);
    const file = join(folder, "X.npy");
    await writeMatrix(file, X);
    const Y = allocate(rows, cols);
    const { seconds, result } = time(
      repeats,
      () => qr(Y, { overwrite: true, threads }),
      () => Y.data.set(X.data),
    );
    const ours = { name: result.method, seconds, accuracy: lossOfOrthogonality(Y) };
    Y.release();
    yield {
      work: `qr in place, ${rows}×${cols}, κ = 1e6`,
      ours,
      peers: fastestScipy(settings, ["qr", file, repeats]),
    };
  }
}
