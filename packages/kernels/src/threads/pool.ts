import {
  builtinModule,
  type NodeWorker,
  type NodeWorkerClass,
  WorkerError,
} from "@orthoblock/core";
import { addressesLeft, usableCores } from "@orthoblock/core/internal";
import type { Arena } from "../arena.js";
import { workerSource } from "../embedded.js";
import { type Kernels, STACK_BYTES } from "../kernels.js";
import { awaitChange, Control, claim, MOST_THREADS, ticket, type WorkerSetup } from "./protocol.js";

/** Tasks of the kernels, cut into chunks that any thread may run. */
export interface Job {
  /** Of its `Job` in c/hosts/wasm/host.c. */
  readonly address: number;
  readonly chunks: number;
  /** The most threads that may run it, the caller included. */
  readonly threads: number;
}

const POLL_MILLISECONDS: number = 100;

/** More threads than this rarely help: the kernels then wait for memory. */
const MOST_DEFAULT_THREADS: number = 16;

/** What a worker's engine may reserve. Where it cannot, it ends the whole process. */
const WORKER_ADDRESSES: number = 2 ** 30;

let cores: number | undefined;

/** @internal */
export function availableCores(): number {
  cores ??= usableCores();
  return cores;
}

export function defaultThreads(): number {
  return Math.min(availableCores(), MOST_DEFAULT_THREADS);
}

/** Workers over the shared arena. They sleep when idle and never keep the process alive. */
export class Pool {
  /** Multiply-adds below which a pass is not worth waking a worker for. */
  leastSharedCost: number = 3e5;
  /** Multiply-adds of such passes that run alone before workers start, which takes milliseconds. */
  costBeforeStart: number = 2e7;
  /** How long a claimed chunk may go without a heartbeat before its worker counts as dead. */
  patienceMilliseconds: number = 10_000;
  workers: NodeWorker[] = [];
  private control?: Int32Array;
  /** Unset where workers cannot start. */
  private Worker?: NodeWorkerClass;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly arena: Arena,
    private readonly kernels: Kernels,
  ) {
    const shared = !(arena.memory.buffer instanceof ArrayBuffer);
    if (shared) this.Worker = builtinModule("worker_threads")?.Worker;
  }

  get chunksRunByWorkers(): number {
    return this.control ? Atomics.load(this.control, Control.ByWorkers) : 0;
  }

  /** How many of the `wanted` threads a pass of this cost gets. It starts the missing workers. */
  threadsFor(cost: number, wanted: number): number {
    if (wanted < 2 || cost < this.leastSharedCost) return 1;
    this.costBeforeStart -= cost;
    if (this.costBeforeStart > 0) return 1;
    const threads = Math.min(wanted, MOST_THREADS);
    while (this.Worker && this.workers.length + 1 < threads) this.start(this.Worker);
    return Math.min(wanted, this.workers.length + 1);
  }

  /** Returns when every chunk has run. The caller works too, so a worker that is late delays nobody. */
  run(job: Job): void {
    const { control, kernels } = this;
    if (!control) {
      for (let chunk = 0; chunk < job.chunks; chunk++) kernels.runChunk(job.address, chunk, 0);
      return;
    }
    // Stacks that outlived the job would split the arena's free memory for good.
    const stacks = this.arena.allocate((job.threads - 1) * STACK_BYTES, "the threads' stacks");
    try {
      this.share(control, job, stacks.address);
    } finally {
      this.arena.free(stacks);
    }
  }

  private share(control: Int32Array, job: Job, stacks: number): void {
    const { kernels } = this;
    Atomics.store(control, Control.Job, job.address);
    Atomics.store(control, Control.Stacks, stacks);
    Atomics.store(control, Control.Pages, this.arena.pages);
    Atomics.store(control, Control.Unfinished, job.chunks);
    Atomics.store(control, Control.Ticket, ticket(job.threads, job.chunks));
    Atomics.notify(control, Control.Ticket);
    for (let chunk = claim(control, 0); chunk >= 0; chunk = claim(control, 0)) {
      try {
        kernels.runChunk(job.address, chunk, 0);
      } catch {
        // The job's memory must outlive the chunks that workers are still running.
        Atomics.store(control, Control.Failed, 1);
      }
      Atomics.sub(control, Control.Unfinished, 1);
    }
    this.join(control);
  }

  private join(control: Int32Array): void {
    let [lastBeat, silence] = [Number.NaN, 0];
    for (;;) {
      const unfinished = Atomics.load(control, Control.Unfinished);
      if (unfinished === 0) break;
      if (awaitChange(control, Control.Unfinished, unfinished, POLL_MILLISECONDS)) continue;
      // Polls are counted, not the clock, so that a suspended process is not taken for a dead one.
      const beat = this.kernels.heartbeat();
      silence = beat === lastBeat ? silence + POLL_MILLISECONDS : 0;
      lastBeat = beat;
      if (silence >= this.patienceMilliseconds) this.fail("a worker thread died during its work");
    }
    if (Atomics.load(control, Control.Failed)) this.fail("a kernel trapped on one of the threads");
  }

  private fail(cause: string): never {
    for (const worker of this.workers) worker.terminate();
    this.workers = [];
    this.control = undefined;
    throw new WorkerError(`${cause}; try again, or set threads to 1`);
  }

  private start(Worker: NodeWorkerClass): void {
    this.control ??= new Int32Array(new SharedArrayBuffer(Control.Length * 4));
    const { module, control } = this;
    const thread = this.workers.length + 1;
    // The earlier workers count again, because they may not have made their reservations yet.
    if (addressesLeft() < thread * WORKER_ADDRESSES) {
      this.Worker = undefined;
      return;
    }
    const workerData: WorkerSetup = { module, memory: this.arena.memory, control, thread };
    try {
      // The caller's flags and preloaded modules are not for this script.
      const options = { eval: true, workerData, execArgv: [], env: {} };
      const worker = new Worker(workerSource, options);
      worker.on("error", () => {}); // One that cannot start claims no chunk, so nothing is lost.
      worker.unref();
      this.workers.push(worker);
    } catch {
      this.Worker = undefined; // As under Node's permission model: the caller does all the work.
    }
  }
}
