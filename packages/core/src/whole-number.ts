import { InputError } from "./errors.js";

export function checkWhole(
  name: string,
  value: number,
  least: number,
  most: number = 2 ** 32 - 1,
): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, got ${value}`);
}
