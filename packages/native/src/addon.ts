import { type FloatArray, InputError, MemoryError } from "@orthoblock/core";

/** The calls of c/calls.c. Each checks its arguments, and answers in its first array. */
export interface Addon {
  /** Answers with the protocol's number, and a bit for each instruction set that runs here. */
  describe(answer: Float64Array): void;
  /** Answers with the workers that have started, and the tasks that they have run. */
  countTasks(answer: Float64Array): void;
  /** program.ts writes the first two arrays. */
  run(words: Float64Array, small: Float64Array, ...tall: FloatArray[]): void;
  /**
   * Answers with the matrix's number and its bandwidth.
   *
   * @param form - Rows; parts of an entry; 0 if square, 1 if lower and 2 if upper triangular; 1 for
   *   float32; threads.
   */
  load(
    form: Float64Array,
    indptr: Int32Array,
    indices: Int32Array,
    values: Float64Array,
    inverseDiagonal: Float64Array,
  ): void;
  unload(number: Float64Array): void;
  /** Asks for huge pages, and answers with the bytes before the array's first whole cache line. */
  prepare(answer: Float64Array, array: FloatArray): void;
  /** Gives the pages back to the system. The array's entries are then unspecified. */
  discard(array: FloatArray): void;
}

/** Equal to the number in c/calls.c. */
export const PROTOCOL: number = 1;
export const MOST_THREADS: number = 128;

/** What the addon threw, as one of the library's errors. `what` names the work. */
export function refusal(cause: unknown, what: string): Error {
  const { code, message } = cause as { code?: string; message?: string };
  return code === "ENOMEM"
    ? new MemoryError(`not enough memory for ${what}`, { cause })
    : new InputError(`the native back end refused ${what}: ${message}`, { cause });
}
