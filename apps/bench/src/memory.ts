import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { formatBytes } from "@orthoblock/core";
import { TALL_SHAPES } from "./tall-qr.js";

const PROBE: string = fileURLToPath(new URL("./memory-probe.js", import.meta.url));

/** Bytes. */
type Probe = Readonly<Record<"fixed" | "growth" | "input" | "vector", number>>;

export function probe(...args: (string | number)[]): Probe {
  return JSON.parse(
    execFileSync(process.execPath, [PROBE, ...args.map(String)], { encoding: "utf8" }),
  );
}

/** A line for each workload on the peak memory that it adds. */
export function* memoryLines(threads: number, grids: readonly number[]): Generator<string> {
  for (const [rows, cols] of TALL_SHAPES) {
    const { growth, input } = probe("qr", rows, cols, threads);
    yield `qr in place, ${rows}×${cols}: ${((100 * growth) / input).toFixed(1)}% more than X`;
  }
  for (const size of grids) {
    const { growth, input, vector } = probe("gmres", size, 0, threads);
    yield `GMRES(30), ${size}³: the matrix and ${((growth - input) / vector).toFixed(1)} vectors`;
  }
  yield `Once in a process, for the workers and the compiled code: ${formatBytes(probe("qr", 1, 1, threads).fixed)}`;
}
