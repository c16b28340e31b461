import type { Small, Space } from "@orthoblock/core";

/**
 * Gives the C that minimizes ‖SC − P‖. From one call to the next, S only gains columns.
 *
 * @param cuts - Where the blocks of S start, and last its number of columns.
 */
export type SmallSolve = (S: Small, P: Small, cuts: readonly number[]) => Small;

/**
 * A way to solve the sketched least-squares problems of one run. It may remember earlier calls, and
 * borrow the kernels of the run's space through `withLocal`.
 */
export type SmallSolver = (space: Space) => SmallSolve;
