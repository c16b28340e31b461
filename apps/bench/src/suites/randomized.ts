import { loadBlock, norms, type Small, sketchOf } from "@orthoblock/core";
import { wasmSpace } from "@orthoblock/kernels";
import { countSketch, countThenGaussian, drawSketch, sparseSign, srht } from "@orthoblock/sketches";
import { loadTall, shapeTitle, tall } from "../inputs/matrices.js";
import { secondsOf } from "../measure/clock.js";
import type { Contestant } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { BCGS_LIMIT, ourQr, QR_LIMIT } from "../ours/qr.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const BLOCK_SIZE: number = 16;
const MOST_DISTORTION: number = 0.5;

function frobenius(values: Iterable<number>): number {
  let squares = 0;
  for (const value of values) squares += value * value;
  return Math.sqrt(squares);
}

/** The read is the kernel of the column norms, which makes one multiply-add an entry. */
async function* sketches(settings: Settings): Rows {
  const X = loadTall(tall(1e6, 32, 1e6, settings));
  const space = wasmSpace(X.rows, { threads: settings.threads });
  const [block, norm] = [loadBlock(space, X), frobenius(X.data)];
  const read = { name: "a read", run: () => secondsOf(() => space.reduce(norms(block))) };
  const aims = [[countSketch, 3], [sparseSign, 7], [countThenGaussian], [srht]] as const;
  for (const [family, aim] of aims) {
    const sketch = drawSketch(X, { family });
    let result: Small;
    const ours: Contestant = {
      name: family.id,
      run: () =>
        secondsOf(() => {
          [result] = space.reduce(sketchOf(block, sketch));
        }),
      check: () => ({
        error: Math.abs(frobenius(result.data) / norm - 1),
        limit: MOST_DISTORTION,
        detail: `wasm, ${result.rows} rows`,
      }),
    };
    const pair = await race({ ours, other: read }, settings);
    const work = `sketch of ${shapeTitle(X.rows, X.cols)}`;
    yield { table: "randomized", work, ...pair, ratio: "time", aim };
  }
  space.close();
}

/** The limits are a wide margin over uκ, to which RBGS alone makes ΘQ orthonormal. */
const VARIANTS = [
  { skeleton: "rbgs", precision: "float64", limit: 1e-8, aim: 1.6 },
  { skeleton: "rbgs-lagged", precision: "float64", limit: 1e-8, aim: 1.6 },
  { skeleton: "rbgs-mp", precision: "float32", limit: 0.1, aim: 2.5 },
  { skeleton: "rbgs-lagged-mp", precision: "float32", limit: 0.1, aim: 2.5 },
  { skeleton: "rbgs-cholqr", precision: "float64", limit: QR_LIMIT, aim: undefined },
] as const;

/** Both sides have their cheapest muscle, and float32 can still resolve this κ. */
async function* blockGramSchmidt(settings: Settings): Rows {
  const matrix = tall(2e5, 128, 1e4, settings);
  const X = loadTall(matrix);
  const common = { blockSize: BLOCK_SIZE, backend: "wasm", threads: settings.threads } as const;
  const contestants: Record<string, Contestant> = {
    other: ourQr(
      "bcgs-iro∘cholqr",
      X,
      { ...common, skeleton: "bcgs-iro", muscle: "cholqr" },
      { limit: BCGS_LIMIT },
    ),
  };
  for (const { skeleton, precision, limit } of VARIANTS) {
    const options = { ...common, skeleton, precision, muscle: "rcholqr" };
    contestants[skeleton] = ourQr(`${skeleton}∘rcholqr, ${precision}`, X, options, { limit });
  }
  const entries = await race(contestants, settings);
  for (const { skeleton, limit, aim } of VARIANTS) {
    yield {
      table: "randomized",
      work: `qr, ${matrix.title}, blocks of ${BLOCK_SIZE}`,
      ours: entries[skeleton],
      other: entries.other,
      aim,
      note: limit > QR_LIMIT ? "not at equal accuracy: only ΘQ is orthonormal" : undefined,
    };
  }
}

export async function* randomized(settings: Settings): Rows {
  yield* sketches(settings);
  yield* blockGramSchmidt(settings);
}
