import {
  InputError,
  type Ranks,
  type Small,
  type Space,
  type SpreadOptions,
  type SpreadSpace,
} from "@orthoblock/core";
import { checkAgreement, fingerprints, roundingOf } from "./space/agreement.js";
import { combine } from "./space/combine.js";
import { DistributedSpace } from "./space/distributed-space.js";
import { Layout } from "./space/layout.js";
import { Shared } from "./space/shared.js";
import { Communicator } from "./transport/communicator.js";
import { Job } from "./transport/job.js";
import { type HandleCell, handleFrom } from "./transport/library.js";

export interface WorldOptions {
  /**
   * The most sparse products that follow one exchange in an s-step solver. More than 1 trades repeated
   * work for fewer messages. By default it is 5 where a reduction takes over 0.1 ms, and otherwise 1.
   */
  readonly ghostDepth?: number;
}

const SLOW_NETWORK_MS: number = 0.1;
/** The usual step. At 1 ms, deeper ghosts cost more to find and to repeat than they save. */
const USUAL_GHOST_DEPTH: number = 5;
const LATENCY_TRIALS: number = 5;

/** Some or all ranks of an MPI job. Hand it to `qr` or `solve` as `ranks`. */
export class MpiRanks extends Communicator implements Ranks {
  readonly threads: number;
  private readonly ghostDepth: number;

  /** Use `world` or `split`. */
  constructor(
    private readonly job: Job,
    cell: HandleCell,
    ghostDepth?: number,
  ) {
    super(job.library, cell);
    this.threads = job.threads;
    this.ghostDepth = ghostDepth ?? (this.latency() > SLOW_NETWORK_MS ? USUAL_GHOST_DEPTH : 1);
  }

  /** How often this process has called each MPI function, by its name without "MPI_". */
  get calls(): Readonly<Record<string, number>> {
    return { ...this.library.calls };
  }

  spread(local: Space, { onReduction, agreed }: SpreadOptions = {}): SpreadSpace {
    // Two back ends round differently, and the ranks must take the same branches.
    const values = {
      "the back end": local.backend,
      "the rounding of the instruction set": roundingOf(local),
      "the arithmetic": local.arithmetic.id,
      ...agreed,
    };
    const all = this.gather(Float64Array.of(local.rows, ...fingerprints(values)));
    const width = all.length / this.size;
    checkAgreement(values, (rank) => all.subarray(rank * width + 1, (rank + 1) * width), this);
    const layout = Layout.of(
      all.filter((_, k) => k % width === 0),
      this.rank,
    );
    const shared = new Shared(this, this.ghostDepth, onReduction);
    return new DistributedSpace(shared, layout, local);
  }

  sumMatrices(M: Small): Small {
    return combine(this, [{ M, joined: "summed" }])[0];
  }

  together<T>(work: () => T): T {
    return this.job.together(work);
  }

  /** Ends the whole job with this error's message and exit status 2. */
  fail(error: unknown): never {
    return this.job.fail(error);
  }

  /** The ranks that pass the same `colour`, in the order that they have here. All ranks must call it. */
  split(colour: number): MpiRanks {
    if (!(Number.isInteger(colour) && colour >= 0 && colour < 2 ** 31)) {
      throw new InputError(`colour must be a whole number below 2³¹, got ${colour}`);
    }
    const cell = handleFrom(this.library, "Comm_split", this.handle, colour, this.rank);
    return new MpiRanks(this.job, cell, this.ghostDepth);
  }

  /**
   * Ends MPI, on all ranks at once. A process that exits with status 0 does so by itself. With another
   * status it aborts the job, unless it has called this first.
   */
  finalize(): void {
    this.job.finalize();
  }

  /** The least time of a reduction in milliseconds, as the ranks see it on average. */
  private latency(): number {
    const times = Array.from({ length: LATENCY_TRIALS }, () => {
      const start = performance.now();
      this.sum(new Float64Array(1));
      this.sum(new Float64Array(1)); // A rank that comes late to one finds its messages waiting.
      return (performance.now() - start) / 2;
    });
    return this.sum(Float64Array.of(Math.min(...times)))[0] / this.size;
  }
}

let job: Job | undefined;

/**
 * All ranks that the launcher started. The first call loads the system's MPI library and starts it.
 * Each call makes a communicator of its own, so all ranks must make it.
 *
 * @throws InputError if there is no MPI library.
 * @example
 * const ranks = world();
 * const { x } = solve(myRows, myEntriesOfB, { ranks });
 */
export function world({ ghostDepth }: WorldOptions = {}): MpiRanks {
  if (ghostDepth !== undefined && !(Number.isInteger(ghostDepth) && ghostDepth >= 1)) {
    throw new InputError(`ghostDepth must be a whole number of at least 1, got ${ghostDepth}`);
  }
  job ??= new Job();
  const { library } = job;
  return new MpiRanks(
    job,
    job.together(() => handleFrom(library, "Comm_dup", library.abi.world)),
    ghostDepth,
  );
}
