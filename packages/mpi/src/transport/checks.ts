// MPI sees only addresses and counts, so a wrong one corrupts memory and raises no error.
import { InputError } from "@orthoblock/core";

/** MPI counts in a C int. */
const MOST_NUMBERS: number = 2 ** 31 - 1;

export function checkLength(name: string, length: number): void {
  if (Number.isInteger(length) && length >= 0 && length <= MOST_NUMBERS) return;
  throw new InputError(`${name} must be a whole number from 0 to ${MOST_NUMBERS}, got ${length}`);
}

export function checkValues(values: Float64Array): void {
  // By its tag, because an array from another realm is no instance of this realm's class.
  const kind = Object.prototype.toString.call(values).slice("[object ".length, -1);
  if (kind !== "Float64Array") {
    throw new InputError(`ranks pass only a Float64Array, got ${kind}; use Float64Array.from`);
  }
  checkLength("the length of a message", values.length);
}

/** A negative rank would be a wildcard, of another meaning in each MPI. */
export function checkRank(name: string, rank: number, size: number): void {
  if (Number.isInteger(rank) && rank >= 0 && rank < size) return;
  throw new InputError(`${name} must be a rank from 0 to ${size - 1}, got ${rank}`);
}
