// This process's part in an MPI job, from MPI_Init to its end.
import { availableParallelism, cpus } from "node:os";
import { BreakdownError, InputError, OrthoblockError } from "@orthoblock/core";
import type { Handle } from "./abi.js";
import { endJob } from "./end-job.js";
import { handleFrom, intFrom, type Library, loadLibrary } from "./library.js";

/** MPI_THREAD_FUNNELED: the kernels have threads, but only this one calls MPI. */
const FUNNELED: number = 1;
const BAD_INPUT: number = 2;

export class Job {
  readonly library: Library = loadLibrary();
  /** This rank's part of its machine's cores. */
  readonly threads: number;
  private readonly rank: number;
  /** For word of failures only. */
  private readonly alarms: Handle;
  /** Whether this code, and not the program around it, started MPI. */
  private readonly started: boolean;
  private depth: number = 0;
  private over: boolean = false;
  private uncaught?: string;

  constructor() {
    const { library } = this;
    const { world, sameMachine, noInfo } = library.abi;
    this.started = intFrom(library, "Initialized") === 0;
    if (this.started) intFrom(library, "Init_thread", null, null, FUNNELED);
    this.rank = intFrom(library, "Comm_rank", world);
    checkLauncher(intFrom(library, "Comm_size", world));
    [this.alarms] = handleFrom(library, "Comm_dup", world);

    const machine = handleFrom(library, "Comm_split_type", world, sameMachine, 0, noInfo);
    const share = Math.floor(cpus().length / intFrom(library, "Comm_size", machine[0]));
    library.call("Comm_free", machine);
    this.threads = Math.max(1, Math.min(share, availableParallelism()));
    // Node prints an uncaught exception only after the exit handlers, and this one does not return.
    process.on("uncaughtExceptionMonitor", (error) => {
      this.uncaught = error?.stack ?? String(error);
    });
    process.on("exit", (status) => this.exit(status));
  }

  together<T>(work: () => T): T {
    if (this.over) throw new InputError("MPI has been finalized");
    this.depth++;
    try {
      return work();
    } catch (error) {
      if (error instanceof BreakdownError) throw error;
      return this.fail(error);
    } finally {
      this.depth--;
    }
  }

  fail(error: unknown): never {
    return this.end(BAD_INPUT, error instanceof OrthoblockError ? error.message : String(error));
  }

  finalize(): void {
    if (this.started && !this.over) this.library.call("Finalize");
    this.over = true;
  }

  private end(status: number, message?: string): never {
    this.over = true;
    return endJob(this.library, this.alarms, status, message && `rank ${this.rank}: ${message}`);
  }

  /** MPI_Finalize waits for all ranks, so one that leaves early must not call it. */
  private exit(status: number): void {
    if (this.over) return;
    if (this.depth > 0) this.end(status || BAD_INPUT, "the process exited in the middle of a call");
    if (status !== 0) this.end(status, this.uncaught);
    this.finalize();
  }
}

/** With another MPI's launcher each process would believe itself alone, and solve a wrong problem. */
function checkLauncher(size: number): void {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE, SLURM_STEP_NUM_TASKS } = process.env;
  const launched = Number(OMPI_COMM_WORLD_SIZE ?? PMI_SIZE ?? SLURM_STEP_NUM_TASKS ?? 1);
  if (size > 1 || !(launched > 1)) return;
  throw new InputError(
    `${launched} ranks were launched, but the MPI library sees only one; set ` +
      "ORTHOBLOCK_MPI_LIBRARY to the library that belongs to the launcher",
  );
}
