import type { Traffic } from "@orthoblock/mpi";

/** What the check of an answer found. */
export interface Check {
  readonly error: number;
  /** The largest error of a right answer. */
  readonly limit: number;
  /** What ran, such as the number of iterations or the OpenBLAS kernel. */
  readonly detail?: string;
  /** A peer's name and version. */
  readonly software?: string;
  /** That of rank 0 in one run. */
  readonly traffic?: Traffic;
}

/** One program on one workload. */
export interface Contestant {
  readonly name: string;
  /** Set if no run is needed to warm up. */
  readonly isWarm?: boolean;
  /** One repetition, and what it cost: seconds, as a rule. Absent if the program is not installed. */
  run?(): number | Promise<number>;
  /** Judges the last answer. Only yardsticks, whose answers nobody uses, go without. */
  check?(): Check | Promise<Check>;
  close?(): unknown;
}

/** What became of a contestant. */
export interface Entry extends Partial<Check> {
  readonly name: string;
  readonly values: readonly number[];
  readonly fault?: "unavailable" | "failed" | "wrong answer";
}

/** A figure that is calculated, not measured. */
export function calculated(name: string, value: number): Entry {
  return Number.isFinite(value)
    ? { name, values: [value] }
    : { name, values: [], fault: "unavailable" };
}
