import type { Command } from "commander";
import { type CommonFlags, FILE_HELP, OUT_HELP, withCommonFlags } from "../flags.js";
import { load } from "../input.js";
import { checkOutputs, report, save } from "../output.js";
import { sizeOf } from "../structure.js";

async function run(file: string, out: string, { seed, json }: CommonFlags): Promise<void> {
  checkOutputs(out);
  const matrix = await load(file, seed);
  await save({ path: out, matrix });
  report(sizeOf(matrix), json);
}

export function convertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("write a matrix in another format")
    .argument("<IN>", FILE_HELP)
    .argument("<OUT>", `written ${OUT_HELP}`);
  withCommonFlags(command, [
    "A.mtx.gz A.npz",
    "data.mat:b b.npy",
    "gallery:hilbert:rows=8,cols=8 H.csv",
  ]).action(run);
}
