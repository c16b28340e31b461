import { isCsr, type Matrix, partsOf } from "@orthoblock/core";
import type { Command } from "commander";
import { type CommonFlags, FILE_HELP, withCommonFlags } from "../flags.js";
import { load } from "../input.js";
import { report } from "../output.js";

/** Stored zeros do not count. */
function countNonzeros({ data, field }: Matrix): number {
  const parts = partsOf(field);
  let count = 0;
  for (let k = 0; k < data.length; k += parts)
    if (data[k] !== 0 || data[k + parts - 1] !== 0) count++;
  return count;
}

export function reportInfo(A: Matrix, json: boolean | undefined): void {
  const { rows, cols, field = "real" } = A;
  report(
    { rows, cols, nonzeros: countNonzeros(A), field, storage: isCsr(A) ? "sparse" : "dense" },
    json,
  );
}

async function run(file: string, { seed, json }: CommonFlags): Promise<void> {
  reportInfo(await load(file, seed), json);
}

export function infoCommand(program: Command): void {
  const command = program
    .command("info")
    .description("show a matrix's size and field")
    .argument("<FILE>", FILE_HELP);
  withCommonFlags(command, ["A.mtx.gz", "gallery:laplacian:size=100 --json"]).action(run);
}
