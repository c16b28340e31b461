// Sketches beside a plain read, randomized block Gram-Schmidt beside BCGSI+, and the default `qr`,
// where it sketches, beside LAPACK.
import { join } from "node:path";
import { type DenseMatrix, loadBlock, norms, sketchOf, sketchSize } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { writeMatrix } from "@orthoblock/io/node";
import { wasmSpace } from "@orthoblock/kernels";
import { countSketch, countThenGaussian, drawSketch, sparseSign, srht } from "@orthoblock/sketches";
import { fastestScipy } from "./scipy.js";
import { timeQr } from "./tall-qr.js";
import { type Comparison, type Settings, time } from "./timing.js";

const BLOCK_SIZE: number = 16;

/** The read is the kernel of the column norms, which makes one multiply-add an entry. */
export function sketchCosts(X: DenseMatrix, { threads, repeats }: Settings): Comparison[] {
  const space = wasmSpace(X.rows, { threads });
  try {
    const block = loadBlock(space, X);
    const read = {
      name: "a read",
      seconds: time(repeats, () => space.reduce(norms(block))).seconds,
    };
    return [countSketch, sparseSign, countThenGaussian, srht].map((family) => {
      const sketch = drawSketch(X, { family });
      const { seconds } = time(repeats, () => space.reduce(sketchOf(block, sketch)));
      const name = `${family.id}, ${sketchSize(sketch, X.rows)} rows`;
      return { work: `sketch of ${X.rows}×${X.cols}`, ours: { name, seconds }, peers: [read] };
    });
  } finally {
    space.close();
  }
}

/**
 * Both sides have their cheapest muscle. RBGS alone makes only ΘQ orthonormal, and to uκ; with its
 * Cholesky QR at the end it is as accurate as BCGSI+.
 */
export function* blockGramSchmidt(X: DenseMatrix, settings: Settings): Generator<Comparison> {
  const work = `qr in place, ${X.rows}×${X.cols}, κ = 1e4, blocks of ${BLOCK_SIZE}`;
  const peers = [
    timeQr(X, { skeleton: "bcgs-iro", muscle: "cholqr", blockSize: BLOCK_SIZE }, settings),
  ];
  for (const [skeleton, precision] of [
    ["rbgs", "float64"],
    ["rbgs-lagged", "float64"],
    ["rbgs-mp", "float32"],
    ["rbgs-lagged-mp", "float32"],
    ["rbgs-cholqr", "float64"],
  ] as const) {
    const ours = timeQr(
      X,
      { skeleton, muscle: "rcholqr", blockSize: BLOCK_SIZE, precision },
      settings,
    );
    yield { work, ours: { ...ours, name: `${ours.name} in ${precision}` }, peers };
  }
}

export async function* randomized(settings: Settings): AsyncGenerator<Comparison> {
  const X = logscaled(1e6, 32, 1e14);
  yield* sketchCosts(X, settings);
  const file = join(settings.folder, "X.npy");
  await writeMatrix(file, X);
  yield {
    work: `qr in place, ${X.rows}×${X.cols}, κ = 1e14`,
    ours: timeQr(X, {}, settings),
    peers: fastestScipy(settings, ["qr", file, settings.repeats]),
  };
  // Float32 can still resolve this κ.
  yield* blockGramSchmidt(logscaled(2e5, 128, 1e4), settings);
}
