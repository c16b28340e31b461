import { getSystemErrorMap } from "node:util";
import { InputError } from "@orthoblock/core";
import { withFileName } from "../errors.js";

/** An error met while working on `path`, as one line that names the file. */
export function fileError(error: unknown, action: "read" | "write", path: string): unknown {
  const { errno, syscall, code } = (error ?? {}) as NodeJS.ErrnoException;
  if (syscall === undefined || errno === undefined) return withFileName(error, path);
  const reason = getSystemErrorMap().get(errno)?.[1] ?? code;
  return withFileName(new InputError(`cannot ${action}: ${reason}`, { cause: error }), path);
}

/** Refuses what Node would answer with a TypeError. */
export function checkPath(path: string): void {
  if (typeof path !== "string") throw new InputError(`a path must be a string, not ${typeof path}`);
  if (path.includes("\0")) throw withFileName(new InputError("a path cannot hold a NUL"), path);
}
