import type { Command } from "commander";
import { lstsq } from "orthoblock";
import {
  type CommonFlags,
  decimal,
  FILE_HELP,
  OUT_HELP,
  PRECISION_HELP,
  withCommonFlags,
} from "../flags.js";
import { load, mentionDefaultRhs, rightHandSide } from "../input.js";
import { checkOutputs, report, save } from "../output.js";
import { showStep } from "../progress.js";
import { timed } from "../timed.js";

interface Flags extends CommonFlags {
  readonly rhs?: string;
  readonly rcond?: number;
  readonly out?: string;
}

async function run(file: string, { rhs, out, seed, json, ...options }: Flags): Promise<void> {
  checkOutputs(out);
  lstsq([], [], options); // Refuses a bad option before a long read.
  const A = await load(file, seed);
  const b = await rightHandSide(A, rhs, seed);
  showStep("solving");
  const [{ x, field, rank, residualNorm, backend }, seconds] = timed(() => lstsq(A, b, options));
  await save({ path: out, matrix: { rows: A.cols, cols: 1, data: x, field }, vector: true });
  mentionDefaultRhs(rhs);
  report({ rows: A.rows, cols: A.cols, rank, residualNorm, seconds, backend }, json);
}

export function lstsqCommand(program: Command): void {
  const command = program
    .command("lstsq")
    .description("minimize ‖b − Ax‖, by the shortest x if the rank is deficient")
    .argument("<FILE>", FILE_HELP)
    .option("--rhs <FILE>", "the vector b (default: A·ones)")
    .option(
      "--rcond <number>",
      "singular values below this share of the largest count as zero",
      decimal,
    )
    .option("--precision <id>", PRECISION_HELP)
    .option("--out <OUT>", `write x ${OUT_HELP}`);
  withCommonFlags(command, [
    "A.mtx --rhs b.mtx --out x.csv",
    "gallery:hilbert:rows=200,cols=30",
  ]).action(run);
}
