// How the caller and the workers share out the chunks of one job, through a few atomic words.

/** Positions in the control array. Those that threads spin on have a cache line each. */
export enum Control {
  /** Who may claim, and the range of chunks that nobody has claimed. */
  Ticket = 0,
  /** Chunks that are not finished. */
  Unfinished = 16,
  Job = 32,
  /** The size of the memory when the job began. */
  Pages = 33,
  /** Set by a worker whose kernel trapped. */
  Failed = 34,
  /** Chunks that workers have run since the pool started. */
  ByWorkers = 35,
  /** Where the workers' stacks start. */
  Stacks = 36,
  Length = 48,
}

/** What a worker is started with. */
export interface WorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly control: Int32Array;
  /** From 1; the caller is thread 0. */
  readonly thread: number;
}

const FIELD_BITS: number = 12;
export const MOST_CHUNKS: number = 2 ** FIELD_BITS - 1;
export const MOST_THREADS: number = 127;

/** Reads of a word before sleeping on it: under a millisecond, which spans a solver's work between passes. */
const SPINS: number = 100_000;

/** One word holds all three fields, so that a slow worker cannot mix up two jobs. */
export function ticket(threads: number, chunks: number): number {
  return (threads << (2 * FIELD_BITS)) | (chunks << FIELD_BITS);
}

export function offersWork(value: number, thread: number): boolean {
  const [next, end] = [value & MOST_CHUNKS, (value >> FIELD_BITS) & MOST_CHUNKS];
  return thread < value >> (2 * FIELD_BITS) && next < end;
}

/**
 * Claims a chunk, or returns -1. Even threads take from the front and odd ones from the back, so
 * that two threads meet the same rows in their caches pass after pass.
 */
export function claim(control: Int32Array, thread: number): number {
  const fromFront = thread % 2 === 0;
  for (;;) {
    const value = Atomics.load(control, Control.Ticket);
    if (!offersWork(value, thread)) return -1;
    const after = fromFront ? value + 1 : value - (1 << FIELD_BITS);
    if (Atomics.compareExchange(control, Control.Ticket, value, after) !== value) continue;
    return (fromFront ? value : after >> FIELD_BITS) & MOST_CHUNKS;
  }
}

/** Waits until the word at `index` is no longer `value`; false if the time ran out first. */
export function awaitChange(
  control: Int32Array,
  index: number,
  value: number,
  milliseconds: number,
): boolean {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(control, index) !== value) return true;
  return Atomics.wait(control, index, value, milliseconds) !== "timed-out";
}
