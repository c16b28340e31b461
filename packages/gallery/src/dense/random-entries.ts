import { checkCounts, checkNumbers } from "../checks.js";
import type { Dense } from "./dense.js";
import { Draws } from "./draws.js";

/** Independent standard normal entries. Streams of one seed are independent. */
export function gaussian(rows: number, cols: number, seed: number = 0, stream: number = 0): Dense {
  return new Draws(seed, stream).gaussian(rows, cols);
}

/** Independent entries, uniform between `low` and `high`. */
export function uniform(
  rows: number,
  cols: number,
  low: number = 0,
  high: number = 1,
  seed: number = 0,
): Dense {
  checkNumbers({ low });
  checkNumbers({ high }, low);
  return new Draws(seed).uniform(rows, cols, low, high);
}

/** Orthonormal columns, uniformly distributed. */
export function randomOrthonormal(rows: number, cols: number, seed: number = 0): Dense {
  return new Draws(seed).orthonormal(rows, cols);
}

/** U(0, 1) entries plus shift·I: the system that Hanson and Kincaid precondition by a band. */
export function shiftedUniform(size: number, shift: number, seed: number = 0): Dense {
  checkCounts({ size });
  checkNumbers({ shift });
  const A = uniform(size, size, 0, 1, seed);
  for (let i = 0; i < size; i++) A.data[i + i * size] += shift;
  return A;
}

/** U(0, 1) entries, row i times (20u)^(i/rows), as in Ballard and others. */
export function gradedRows(rows: number, cols: number, seed: number = 0): Dense {
  const X = uniform(rows, cols, 0, 1, seed);
  for (let i = 0; i < rows; i++) {
    const factor = (10 * Number.EPSILON) ** ((i + 1) / rows);
    for (let j = 0; j < cols; j++) X.data[i + j * rows] *= factor;
  }
  return X;
}
