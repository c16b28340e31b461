import { MemoryError } from "@orthoblock/core";

/** A `MemoryError` with the option that sets the size of the basis. Other errors stay as they are. */
export function blamingRestart(error: unknown, restart: number | undefined): unknown {
  if (!(error instanceof MemoryError) || restart === undefined) return error;
  const advice = `the basis grows with restart, which is ${restart}, so try a smaller one`;
  return new MemoryError(`${error.message}; ${advice}`, { cause: error });
}
