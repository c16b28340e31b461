import type { ApproximateInverse, Space } from "@orthoblock/core";

/** With fewer entries than this, strong factors cost too little to save on. */
export const LARGE: number = 1e5;

/** Factors that are ready for any space. */
export interface Rung {
  readonly method: string;
  /** The forecast of iterations up to which a large matrix is better off without the next rung. */
  readonly tolerable: number;
  /** Whether nothing was dropped. */
  readonly isExact?: boolean;
  load(space: Space): ApproximateInverse;
}
