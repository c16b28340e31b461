// What composing costs: a skeleton∘muscle beside the time that its flops and its passes over memory
// take at the rates of the bare kernels.
import { float64, gram, loadBlock, norms, Small } from "@orthoblock/core";
import { wasmSpace } from "@orthoblock/kernels";
import { loadTall, tall } from "../inputs/matrices.js";
import { secondsOf } from "../measure/clock.js";
import { type Contestant, calculated } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { figureOf } from "../measure/row.js";
import { BCGS_LIMIT, ourQr } from "../ours/qr.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const BLOCK_SIZE: number = 16;

/** For each block: how often the earlier columns are read, and how often the block is read or written. */
const PASSES: Readonly<Record<string, readonly [earlier: number, own: number]>> = {
  "bcgs-pip2": [3, 5],
  "bcgs-iro": [4, 9],
};

export async function* composition(settings: Settings): Rows {
  const { threads } = settings;
  const matrix = tall(2e5, 128, 1e6, settings);
  const X = loadTall(matrix);
  const { rows, cols } = X;
  const space = wasmSpace(rows, { threads });
  const block = loadBlock(space, X);
  const C = Small.of(float64, cols / 2, cols / 2, () => 1e-3);
  const kernel = (name: string, units: number, work: () => void): Contestant => ({
    name,
    run: () => secondsOf(work) / units,
  });
  // Seconds for one flop of each kernel, and for reading one entry.
  const kernels = {
    inner: kernel("Gram kernel", rows * cols ** 2, () => space.reduce(gram(block))),
    update: kernel("update kernel", (rows * cols ** 2) / 2, () => {
      space.subtractProduct(block.slice(cols / 2), block.slice(0, cols / 2), C);
      space.flush();
    }),
    read: kernel("norm kernel", rows * cols, () => space.reduce(norms(block))),
  };
  const options = { muscle: "cholqr", blockSize: BLOCK_SIZE, backend: "wasm", threads } as const;
  for (const [skeleton, [earlier, own]] of Object.entries(PASSES)) {
    const composed = ourQr(
      `${skeleton}∘cholqr`,
      X,
      { ...options, skeleton },
      { limit: BCGS_LIMIT },
    );
    const { ours, inner, update, read } = await race({ ours: composed, ...kernels }, settings);
    let seconds = 0;
    for (let k = 0; k < cols; k += BLOCK_SIZE) {
      // Two passes, each with QᴴX and a Gram matrix, and with an update and a triangular solve.
      const flops = 2 * rows * (2 * k * BLOCK_SIZE + BLOCK_SIZE ** 2);
      seconds += flops * (figureOf(inner) + figureOf(update));
      seconds += rows * (earlier * k + own * BLOCK_SIZE) * figureOf(read);
    }
    const other = calculated("its flops and passes in the bare kernels", seconds);
    const work = `${matrix.title}, blocks of ${BLOCK_SIZE}`;
    yield { table: "composition", work, ours, other, ratio: "time", aim: 1.3 };
  }
  space.close();
}
