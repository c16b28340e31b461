import { Worker } from "node:worker_threads";
import { laplacian } from "@orthoblock/gallery";
import { evenShare, world } from "@orthoblock/mpi";
import koffi from "koffi";
import { solve } from "orthoblock";
import { Layout } from "../../src/space/layout.js";
import { GhostSearch } from "../../src/sparse/ghost-rows.js";
import { report, rowRange } from "./support.js";

const codeOfMmap = () => `${koffi.decode(koffi.load(null).symbol("mmap"), "uint8_t", 16)}`;
const mmapBefore = codeOfMmap();
const ranks = world({ ghostDepth: 1e15 });
const other = 1 - ranks.rank;
const two = Float64Array.of(1, 2);

function refusal(call) {
  try {
    return `gave ${call()}`;
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

/** For calls that leave a communicator unusable. */
const onSpare = (call) => () => call(ranks.split(0));

const calls = {
  broadcast: () => ranks.broadcast(new Float32Array(200), 0),
  sum: () => ranks.sum(Int32Array.of(1, 2)),
  gather: () => ranks.gather([1, 2]),
  combine: () => ranks.combine(new Uint8Array(8), () => {}),
  transpose: () => ranks.transpose(Float64Array.of(1)),
  root: () => ranks.broadcast(two, 2),
  message: () => ranks.exchange([{ rank: other, values: new BigInt64Array(2) }], []),
  receiver: () => ranks.deliver([{ rank: 0.5, values: two }]),
  sender: () => ranks.exchange([], [{ rank: -1, length: 1 }]),
  negative: () => ranks.exchange([], [{ rank: other, length: -1 }]),
  huge: () => ranks.exchange([], [{ rank: other, length: 2 ** 32 }]),
  nested: onSpare((spare) => spare.exchange([], [], () => spare.exchange([], []))),
  freed: onSpare((spare) => [spare.free(), spare.sum(two)]),
};
const refusals = Object.fromEntries(Object.entries(calls).map(([name, f]) => [name, refusal(f)]));

const swap = (values) => [
  ...ranks.exchange([{ rank: other, values }], [{ rank: other, length: 2 }]),
];
const shortMessage = [swap(two), swap(Float64Array.of(7))];

/** Bytes that each of many ordered reductions leaves behind, with no turn of the event loop. */
function bytesPerReduction() {
  const add = (earlier, later) => (later[0] += earlier[0]);
  const [warmUp, count] = [30_000, 100_000];
  let before = 0;
  for (let k = 0; k < warmUp + count; k++) {
    if (k === warmUp) before = process.memoryUsage.rss();
    ranks.combine(two, add);
  }
  return (process.memoryUsage.rss() - before) / count;
}

const whole = laplacian(6);
const A = rowRange(whole, evenShare(whole.rows, ranks));
const iterations = (options) =>
  solve(A, new Float64Array(A.rows).fill(1), { ranks, ...options }).iterations;
const layout = new Layout([0, 18, 36], ranks.rank);

const inWorker = await new Promise((resolve) => {
  const source = `import(${JSON.stringify(new URL("./in-worker.mjs", import.meta.url))})`;
  new Worker(source, { eval: true })
    .on("error", ({ message }) => resolve(message))
    .on("exit", resolve);
});

report(ranks, {
  size: ranks.size,
  refusals,
  shortMessage,
  inWorker,
  isMmapUnchanged: codeOfMmap() === mmapBefore,
  bytesPerReduction: bytesPerReduction(),
  levels: new GhostSearch({ communicator: ranks, layout }, A).deepen(1e15).levels.length,
  overlap: [1e15, 6].map((k) => iterations({ preconditioner: `ras:overlap=${k}` })),
  depth: [1e15, 6].map((k) => iterations({ preconditioner: `underlap:depth=${k}` })),
  finalized: refusal(() => [ranks.finalize(), ranks.sum(two)]),
});
