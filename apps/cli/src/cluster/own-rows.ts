// Each rank reads its own rows of every input.
import { existsSync, statSync } from "node:fs";
import { InputError } from "@orthoblock/core";
import { ranks } from "./job.js";

/** The rows of the matrix of which this process has `own`. All ranks must ask. */
export function allRows(own: { readonly rows: number }): number {
  return ranks?.sum(Float64Array.of(own.rows))[0] ?? own.rows;
}

/** A stream would reach only one rank, or be torn between them. */
export function checkNoStream(path: string, isStandardInput: boolean): void {
  if (!ranks) return;
  const isStream = existsSync(path) && !statSync(path).isFile() && !statSync(path).isDirectory();
  if (!isStandardInput && !isStream) return;
  const name = isStandardInput ? "standard input" : `the stream ${path}`;
  throw new InputError(`with --mpi each rank reads for itself, so it needs a file, not ${name}`);
}

/** The same path may be another file on another machine. */
export function checkSameSize(file: string, rows: number, cols: number): void {
  const sizes = ranks?.gather(Float64Array.of(rows, cols)) ?? [];
  for (let rank = 0; 2 * rank < sizes.length; rank++) {
    const [theirs, own] = [`${sizes[2 * rank]}×${sizes[2 * rank + 1]}`, `${rows}×${cols}`];
    if (theirs !== own)
      throw new InputError(`${file} is ${own} here, but ${theirs} on rank ${rank}`);
  }
}
