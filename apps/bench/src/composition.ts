// What composing costs: a skeleton∘muscle beside the time that its flops and its passes over memory
// take at the rates of the bare kernels.
import { float64, gram, loadBlock, norms, Small } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { timeQr } from "./tall-qr.js";
import { type Comparison, type Settings, time } from "./timing.js";

const [ROWS, COLS, BLOCK_SIZE]: readonly number[] = [2e5, 128, 16];

/** For each block: how often the earlier columns are read, and how often the block is read or written. */
const PASSES: Readonly<Record<string, readonly [earlier: number, own: number]>> = {
  "bcgs-pip2": [3, 5],
  "bcgs-iro": [4, 9],
};

/** Seconds for one flop of each kernel, and for reading one entry. */
function kernelCosts(
  X: ReturnType<typeof logscaled>,
  { threads, repeats }: Settings,
): { inner: number; update: number; read: number } {
  const space = wasmSpace(ROWS, { threads });
  const block = loadBlock(space, X);
  const [left, right] = [block.slice(0, COLS / 2), block.slice(COLS / 2)];
  const C = Small.of(float64, COLS / 2, COLS / 2, () => 1e-3);
  const update = (): void => {
    space.subtractProduct(right, left, C);
    space.flush();
  };
  const costs = {
    inner: time(repeats, () => space.reduce(gram(block))).seconds / (ROWS * COLS ** 2),
    update: time(repeats, update).seconds / ((ROWS * COLS ** 2) / 2),
    read: time(repeats, () => space.reduce(norms(block))).seconds / (ROWS * COLS),
  };
  space.close();
  return costs;
}

export function* composition(settings: Settings): Generator<Comparison> {
  const X = logscaled(ROWS, COLS, 1e6);
  const costs = kernelCosts(X, settings);
  for (const [skeleton, [earlier, own]] of Object.entries(PASSES)) {
    let seconds = 0;
    for (let k = 0; k < COLS; k += BLOCK_SIZE) {
      // Two passes, each with QᴴX and a Gram matrix, and with an update and a triangular solve.
      const flops = 2 * ROWS * (2 * k * BLOCK_SIZE + BLOCK_SIZE ** 2);
      seconds +=
        flops * (costs.inner + costs.update) + ROWS * (earlier * k + own * BLOCK_SIZE) * costs.read;
    }
    yield {
      work: `qr in place, ${ROWS}×${COLS}, blocks of ${BLOCK_SIZE}`,
      ours: timeQr(X, { skeleton, muscle: "cholqr", blockSize: BLOCK_SIZE }, settings),
      peers: [{ name: "its flops and passes in the bare kernels", seconds }],
    };
  }
}
