import type { FloatArray } from "@orthoblock/core";
import type { KernelArray } from "@orthoblock/kernels/internal";

/** The calls of the kernels' c/hosts/native/calls.c. Each checks its arguments, and answers in its first array. */
export interface Addon {
  /** Answers with the protocol's number, and a bit for each instruction set that runs here. */
  describe(answer: Float64Array): void;
  /** Answers with the workers that have started, and the tasks that they have run. */
  countTasks(answer: Float64Array): void;
  /** Calls a routine of the table. */
  perform(words: Float64Array, ...arrays: KernelArray[]): void;
  /** Asks for huge pages, and answers with the bytes before the array's first whole cache line. */
  prepare(answer: Float64Array, array: FloatArray): void;
  /** Gives the pages back to the system. The array's entries are then unspecified. */
  discard(array: FloatArray): void;
}
