// This process's part in an MPI job, from MPI_Init to its end.
import { BreakdownError, InputError, OrthoblockError } from "@orthoblock/core";
import type { Handle } from "./abi.js";
import { Communicator } from "./communicator.js";
import { coreShare } from "./core-share.js";
import { endJob } from "./end-job.js";
import { launchOf } from "./launcher.js";
import { handleFrom, intFrom, type Library, loadLibrary } from "./library.js";

/** MPI_THREAD_FUNNELED: the kernels have threads, but only this one calls MPI. */
const FUNNELED: number = 1;
/** MPI_THREAD_MULTIPLE */
const MULTIPLE: number = 3;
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
    if (intFrom(library, "Finalized")) throw new InputError("MPI has been finalized");
    this.started = intFrom(library, "Initialized") === 0;
    if (this.started) intFrom(library, "Init_thread", null, null, FUNNELED);
    const level = intFrom(library, "Query_thread");
    if (level < MULTIPLE && !intFrom(library, "Is_thread_main"))
      throw new InputError("MPI was started on another thread, and only that one may call it");
    this.rank = intFrom(library, "Comm_rank", world);
    checkLauncher(intFrom(library, "Comm_size", world));
    [this.alarms] = handleFrom(library, "Comm_dup", world);

    const cell = handleFrom(library, "Comm_split_type", world, sameMachine, 0, noInfo);
    const machine = new Communicator(library, cell);
    const share = coreShare(machine);
    machine.free();
    this.threads = level < FUNNELED ? 1 : share;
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
  const launched = launchOf(process.env).ranks;
  if (size > 1 || launched <= 1) return;
  throw new InputError(
    `at least ${launched} ranks were launched, but the MPI library sees only one; set ` +
      "ORTHOBLOCK_MPI_LIBRARY to the library that belongs to the launcher",
  );
}
