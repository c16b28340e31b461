// What the planner needs of whatever runs its steps: the WebAssembly kernels, or the native addon.
import type { CsrLike, DenseKernels, Small, SparseTriangle } from "@orthoblock/core";
import type { Region } from "./arena.js";
import type { ArenaSparse, Memory } from "./handles.js";
import type { Partition } from "./partition.js";
import type { PlannedAsk, PlannedStep } from "./step.js";

/** An ask with its step's index and the range of its sums among a part's partials, in bytes. */
export interface PlacedAsk {
  readonly plan: PlannedAsk;
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

/** One fork and join. @internal */
export interface Work extends Partition {
  readonly steps: readonly PlannedStep[];
  readonly asks: readonly PlacedAsk[];
  /** Bytes of partial sums for each part, in whole cache lines. */
  readonly partialBytes: number;
  /** The steps' multiply-adds on all rows. */
  readonly cost: number;
  /** The most threads that may share it. */
  readonly threads: number;
}

/** @internal */
export interface Machine extends Memory {
  /** The back end's id. */
  readonly backend: string;
  /** Set if it honours the `bandwidth` of every step. Otherwise only a pass's first step has one. */
  readonly chainsProducts?: boolean;
  /** A range with unspecified contents that starts on a cache line. `what` names it in errors. */
  allocate(bytes: number, what: string): Region;
  /** Also frees the region of a sparse matrix. */
  free(region: Region): void;
  load(A: CsrLike | SparseTriangle, entryBytes: number, threads: number): ArenaSparse;
  /** The kernels for large small matrices, on at most so many threads. */
  denseKernels?(threads: number): DenseKernels;
  /** Returns the answers to the asks. */
  run(work: Work): Small[];
  /** Runs passes one after the other, in one call. Only the last may have asks. */
  runAll?(passes: readonly Work[]): Small[];
}
