import type { Limits } from "./measure/limits.js";

export interface Settings {
  readonly threads: number;
  /** The most timed runs of a contestant. */
  readonly repeats: number;
  /** Tiny sizes, which show that the suites work and measure nothing. */
  readonly quick: boolean;
  readonly python: string;
  /** For sockets and scripts. It is removed after the run. */
  readonly scratch: string;
  /** Absent without a C compiler. */
  readonly limits?: Limits;
}
