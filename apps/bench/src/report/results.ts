import { existsSync, readFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { nativeAvailable, nativeInstructionSets } from "@orthoblock/native";
import type { Limits } from "../measure/limits.js";
import type { Row } from "../measure/row.js";

export const VERSION: number = 1;

/** One use of the command. */
export interface Run {
  readonly command: string;
  readonly date: string;
  readonly machine: string;
  readonly threads: number;
  readonly limits?: Limits;
}

interface SuiteResult {
  readonly run: Run;
  readonly seconds: number;
  /** False if it failed or took too long, so that rows are missing. */
  readonly complete: boolean;
  readonly rows: readonly Row[];
}

export interface Results {
  readonly version: number;
  readonly suites: Readonly<Record<string, SuiteResult>>;
}

export function describeMachine(): string {
  const native = nativeAvailable()
    ? (process.env.ORTHOBLOCK_INSTRUCTION_SET ?? nativeInstructionSets()[0])
    : "no";
  const hardware = `${cpus()[0]?.model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}; ${process.platform} ${process.arch}, Node ${process.versions.node}, ${native} native kernels`;
}

export function readResults(file: string): Results {
  if (!existsSync(file)) return { version: VERSION, suites: {} };
  const results: Results = JSON.parse(readFileSync(file, "utf8"));
  if (results.version === VERSION) return results;
  throw new Error(
    `${file} has version ${results.version}, not ${VERSION}; delete it to start anew`,
  );
}

/** Replaces one suite's result. The suites come in the given order, and no others are kept. */
export function withSuite(
  results: Results,
  name: string,
  result: SuiteResult,
  order: readonly string[],
): Results {
  const all = { ...results.suites, [name]: result };
  const known = order.filter((key) => key in all);
  return { ...results, suites: Object.fromEntries(known.map((key) => [key, all[key]])) };
}
