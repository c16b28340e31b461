/** One contestant on one workload. */
export interface Timing {
  readonly name: string;
  /** The median. */
  readonly seconds: number;
  /** Loss of orthogonality for a QR (of ΘQ, if only that is orthonormal), and the true relative residual for a solve. */
  readonly accuracy?: number;
}

export interface Comparison {
  readonly work: string;
  readonly ours: Timing;
  readonly peers: readonly Timing[];
  /** Seconds for a reduction, where the work crossed a network. */
  readonly latency?: number;
}

export interface Settings {
  readonly threads: number;
  readonly repeats: number;
  /** Points along each side of the convection-diffusion problems. */
  readonly grids: readonly number[];
  /** For the files that peers read. */
  readonly folder: string;
  readonly python: string;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The median seconds of `work` after one run to warm up. `prepare` is not timed. */
export function time<T>(
  repeats: number,
  work: () => T,
  prepare?: () => void,
): { seconds: number; result: T } {
  const runs = Array.from({ length: repeats + 1 }, () => {
    prepare?.();
    const start = performance.now();
    const result = work();
    return { seconds: (performance.now() - start) / 1000, result };
  });
  return { seconds: median(runs.slice(1).map((run) => run.seconds)), result: runs[repeats].result };
}

const BATCH_MILLISECONDS: number = 300;

/** As `time`, for calls that are too short to time singly. */
export function timeInBatches<T>(repeats: number, work: () => T): { seconds: number; result: T } {
  const batches = Array.from({ length: repeats + 1 }, () => {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < BATCH_MILLISECONDS; calls++) work();
    return (performance.now() - start) / 1000 / calls;
  });
  return { seconds: median(batches.slice(1)), result: work() };
}
