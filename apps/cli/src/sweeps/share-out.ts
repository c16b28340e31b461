// Independent items of work, claimed from one counter by this thread and by workers.
import { availableParallelism, freemem } from "node:os";
import { setImmediate } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { OrthoblockError } from "@orthoblock/core";
import { showProgress } from "../progress.js";

/** Workers start only for more work than this, because each must load and warm up. */
const LEAST_MILLISECONDS: number = 500;
const BYTES_PER_WORKER: number = 1e8;

export interface Items<Result> {
  readonly total: number;
  resultAt(index: number): Result;
}

/** A kind of work. Its jobs and results are plain data, which can pass between threads. */
export interface Work<Job, Result> {
  readonly name: string;
  itemsOf(job: Job): Items<Result>;
  progress(done: number, total: number): string;
}

interface Order<Job> {
  readonly job: Job;
  readonly counter: Int32Array;
}

/** How many items are computed at a time, if each needs `bytes`. */
export function laneCount(most: number, bytes: number): number {
  const free = process.availableMemory?.() ?? freemem();
  const fitting = Math.floor(free / (bytes + BYTES_PER_WORKER));
  return Math.max(Math.min(most, availableParallelism(), fitting), 1);
}

/** Computes items that no other thread has claimed from the shared `counter`, until none is left. */
function* claim<Result>(
  { total, resultAt }: Items<Result>,
  counter: Int32Array,
): Generator<[index: number, result: Result]> {
  for (let index = Atomics.add(counter, 0, 1); index < total; index = Atomics.add(counter, 0, 1)) {
    yield [index, resultAt(index)];
  }
}

/** The results of a job in the order of its items, from at most `lanes` threads. */
export async function shareOut<Job, Result>(
  work: Work<Job, Result>,
  job: Job,
  lanes: number,
): Promise<Result[]> {
  const items = work.itemsOf(job);
  const counter = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const results = new Array<Result>(items.total);
  const workers: Worker[] = [];
  let done = 0;
  let failure: Error | undefined;
  let wake = (): void => {};

  function take([index, result]: [number, Result]): void {
    results[index] = result;
    if (++done === items.total) wake();
    showProgress(() => work.progress(done, items.total));
  }
  function startWorker(): Worker {
    const order: Order<Job> = { job, counter };
    return new Worker(new URL(import.meta.url), { workerData: { [work.name]: order } })
      .on("message", take)
      .on("error", ({ message }: Error) => {
        failure = new OrthoblockError(`a worker of the ${work.name} failed: ${message}`);
        wake();
      });
  }

  const start = performance.now();
  try {
    for (const result of claim(items, counter)) {
      take(result);
      const elapsed = performance.now() - start;
      const left = (elapsed / done) * (items.total - done);
      if (Math.min(4 * elapsed, left) > LEAST_MILLISECONDS) {
        while (workers.length < lanes - 1) workers.push(startWorker());
      }
      await setImmediate(); // Lets the workers' results in.
      if (failure) break;
    }
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (failure || done === items.total) resolve();
    });
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  if (failure) throw failure;
  return results;
}

/** Does its share, if this thread was started for `work`. To be called as the module loads. */
export function serve<Job, Result>(work: Work<Job, Result>): void {
  const order: Order<Job> | undefined = workerData?.[work.name];
  if (!order) return;
  for (const result of claim(work.itemsOf(order.job), order.counter))
    parentPort?.postMessage(result);
}
