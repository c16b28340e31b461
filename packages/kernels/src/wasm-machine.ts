import { type FloatArray, isCsr, type Small } from "@orthoblock/core";
import { Code } from "../assembly/layout.js";
import type { Machine, Work } from "./machine.js";
import { Program } from "./program.js";
import { runtime } from "./runtime.js";
import { loadBatches } from "./sparse-batches.js";
import { loadRuns } from "./sparse-runs.js";
import { operandEntryBytes, roomOf } from "./step.js";

function view(address: number, entryBytes: number, length: number): FloatArray {
  const first = address / entryBytes;
  return runtime()
    .arena.entries(entryBytes)
    .subarray(first, first + length);
}

function run(work: Work): Small[] {
  const { arena, kernels, pool } = runtime();
  const parts = work.bounds.length - 1;
  const threads = pool.threadsFor(work.cost, Math.min(work.threads, parts));
  const program = new Program(arena, { ...work, threads });
  try {
    pool.run(program);
    return work.asks.map(({ plan, index, from, to }) => {
      const { step } = plan;
      const sums = program.partials + from;
      const doubled = step.code === Code.InnerDoubled;
      kernels.addPartials(sums, to - from, work.partialBytes, parts, doubled);
      return plan.answer(
        plan.sums > 0
          ? view(sums, 8, plan.sums)
          : view(program.operandOf(index), operandEntryBytes(step.types), roomOf(step)),
      );
    });
  } finally {
    arena.free(program.region);
  }
}

/** The WebAssembly kernels, on the arena of the process. */
export const wasmMachine: Machine = {
  backend: "wasm",
  chainsProducts: true,
  allocate: (bytes, what) => runtime().arena.allocate(bytes, what),
  free: (region) => runtime().arena.free(region),
  view,
  load: (A, entryBytes) =>
    isCsr(A) && A.field !== "complex"
      ? loadBatches(runtime().arena, A, entryBytes)
      : loadRuns(runtime().arena, A, entryBytes),
  run,
};
