// Cells are shared out among the cores, which is faster than sharing out the rows of each cell: the
// small matrices and the emulated precisions run on one thread.
import { availableParallelism, freemem } from "node:os";
import { setImmediate } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { OrthoblockError } from "@orthoblock/core";
import type { Cell } from "@orthoblock/stability";
import { showProgress, showStep } from "../progress.js";
import { claimCells, type Job, planOf } from "./job.js";

/** Workers start only for more work than this, because each must load and warm up. */
const LEAST_MILLISECONDS: number = 500;
/** A lane holds the matrix, Q, a workspace and the measures' panels, in up to two words an entry. */
const COPIES_PER_LANE: number = 10;
const BYTES_PER_WORKER: number = 1e8;

interface Order {
  readonly job: Job;
  readonly counter: Int32Array;
}

/** How many cells are computed at a time. */
function laneCount({ matrices, skeletons, muscles }: Job, cores: number): number {
  const bytes = matrices.reduce((sum, { matrix }) => sum + matrix.data.byteLength, 0);
  const free = process.availableMemory?.() ?? freemem();
  const fitting = Math.floor(free / (COPIES_PER_LANE * bytes + BYTES_PER_WORKER));
  const total = matrices.length * skeletons.length * muscles.length;
  return Math.max(Math.min(cores, fitting, total), 1);
}

/** The cells of a job in `sweep`'s order, with the same bits for any number of threads. */
export async function sweepInParallel(given: Job): Promise<Cell[]> {
  const cores = given.threads ?? availableParallelism();
  const lanes = laneCount(given, Math.min(cores, availableParallelism()));
  const job = { ...given, threads: Math.floor(cores / lanes) };
  const plan = planOf(job);
  const counter = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const cells = new Array<Cell>(plan.total);
  const workers: Worker[] = [];
  let done = 0;
  let failure: Error | undefined;
  let wake = (): void => {};

  function take([index, cell]: [number, Cell]): void {
    cells[index] = cell;
    if (++done === plan.total) wake();
    showProgress(() => `sweeping: cell ${done} of ${plan.total}`);
  }
  function startWorker(): Worker {
    const sweep: Order = { job, counter };
    return new Worker(new URL(import.meta.url), { workerData: { sweep } })
      .on("message", take)
      .on("error", ({ message }: Error) => {
        failure = new OrthoblockError(`a worker of the sweep failed: ${message}`);
        wake();
      });
  }

  showStep("sweeping");
  const start = performance.now();
  try {
    for (const result of claimCells(plan, counter)) {
      take(result);
      const elapsed = performance.now() - start;
      const left = (elapsed / done) * (plan.total - done);
      if (Math.min(4 * elapsed, left) > LEAST_MILLISECONDS) {
        while (workers.length < lanes - 1) workers.push(startWorker());
      }
      await setImmediate(); // Lets the workers' cells in.
      if (failure) break;
    }
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (failure || done === plan.total) resolve();
    });
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  if (failure) throw failure;
  return cells;
}

if (workerData?.sweep) {
  const { job, counter }: Order = workerData.sweep;
  for (const result of claimCells(planOf(job), counter)) parentPort?.postMessage(result);
}
