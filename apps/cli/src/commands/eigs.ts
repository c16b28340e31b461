import type { Command } from "commander";
import { type EigsOptions, eigs } from "orthoblock";
import { rankCount, ranks } from "../cluster/job.js";
import {
  type CommonFlags,
  decimal,
  FILE_HELP,
  OUT_HELP,
  PRECISION_HELP,
  wholeNumber,
  withCommonFlags,
} from "../flags.js";
import { load } from "../input.js";
import { checkOutputs, ExitCode, fail, print, report, save, table } from "../output.js";
import { showStep } from "../progress.js";
import { timed } from "../timed.js";
import { withSketchFlags } from "./sketch-flags.js";

interface Flags extends CommonFlags, Omit<EigsOptions, keyof CommonFlags> {
  readonly out?: string;
}

async function run(file: string, { out, json, ...options }: Flags): Promise<void> {
  checkOutputs(out);
  eigs([], { ...options, count: undefined }); // Refuses a bad option before a long read.
  const A = await load(file, options.seed);
  showStep("searching");
  const [result, seconds] = timed(() => eigs(A, { ...options, ranks }));
  const { values, residuals, converged, reason, iterations, cycles, reductions, method, backend } =
    result;
  await save({ path: out, ownRows: result.vectors });
  const summary = {
    converged,
    reason,
    iterations,
    cycles,
    reductions,
    seconds,
    method,
    backend,
    ...rankCount(),
  };
  if (json) print(JSON.stringify({ values, residuals, ...summary }));
  else {
    const rows = values.map((parts, j) => [
      ...parts.map((part) => String(Number(part.toPrecision(12)))),
      residuals[j].toExponential(1),
    ]);
    print(`${table([["real", "imaginary", "residual"], ...rows])}\n`);
    report(summary, json);
  }
  if (!converged) fail(result.message, ExitCode.FellShort);
}

export function eigsCommand(program: Command): void {
  const command = program
    .command("eigs")
    .description("find a few eigenvalues of a square matrix")
    .argument("<FILE>", FILE_HELP)
    .option("--count <count>", "how many (default: 6, or all of a smaller matrix)", wholeNumber(1))
    .option(
      "--which <id>",
      "largest-modulus (default), smallest-modulus, largest-real, smallest-real or largest-imaginary",
    )
    .option(
      "--method <id>",
      "auto (default), krylov-schur, rayleigh-ritz, subspace-iteration or dense",
    )
    .option(
      "--rtol <number>",
      "converged once ‖Ax − λx‖ ≤ rtol·|λ| (default: about 1e-10)",
      decimal,
    )
    .option("--max-iterations <count>", "the most products with A (default: 10000)", wholeNumber(1))
    .option("--restart <count>", "basis vectors in a cycle", wholeNumber(1))
    .option("--block-size <count>", "vectors that the block methods restart from", wholeNumber(1))
    .option("--skeleton <id>", "orthogonalization against the basis (default: bcgs-iro)")
    .option("--muscle <id>", "orthogonalization of a new vector or block")
    .option("--precision <id>", PRECISION_HELP)
    .option("--out <OUT>", `write the eigenvectors ${OUT_HELP}`);
  withCommonFlags(withSketchFlags(command), [
    "A.mtx.gz --count 4 --out vectors.npy",
    "A.mtx --which largest-real --sketch sparse-sign",
  ]).action(run);
}
