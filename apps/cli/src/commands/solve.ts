import type { Command } from "commander";
import { type Iteration, type SolveOptions, solve } from "orthoblock";
import {
  type CommonFlags,
  decimal,
  FILE_HELP,
  OUT_HELP,
  PRECISION_HELP,
  wholeNumber,
  withCommonFlags,
} from "../flags.js";
import { load, loadVector, mentionDefaultRhs, rightHandSide } from "../input.js";
import { checkOutputs, ExitCode, fail, report, save } from "../output.js";
import { showProgress, showStep } from "../progress.js";
import { timed } from "../timed.js";

interface Flags extends CommonFlags, Omit<SolveOptions, "x0"> {
  readonly rhs?: string;
  readonly x0?: string;
  readonly out?: string;
}

function onIteration({ iteration, relativeResidual }: Iteration): void {
  showProgress(
    () => `solving: iteration ${iteration}, residual ${relativeResidual.toExponential(1)}`,
  );
}

async function run(
  file: string,
  { rhs, x0: guessFile, out, seed, json, ...options }: Flags,
): Promise<void> {
  checkOutputs(out);
  solve([], [], options); // Refuses a bad option before a long read.
  const A = await load(file, seed);
  const b = await rightHandSide(A, rhs, seed);
  const x0 = guessFile === undefined ? undefined : await loadVector(guessFile, seed, A.cols);
  showStep("solving");
  const [result, seconds] = timed(() => solve(A, b, { ...options, x0, onIteration }));
  const { x, field, converged, reason, iterations, relativeResidual, reductions, method, backend } =
    result;
  await save({ path: out, matrix: { rows: A.cols, cols: 1, data: x, field }, vector: true });
  mentionDefaultRhs(rhs);
  report(
    { converged, reason, iterations, relativeResidual, reductions, seconds, method, backend },
    json,
  );
  if (!converged) fail(result.message, ExitCode.FellShort);
}

export function solveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("solve Ax = b by restarted GMRES")
    .argument("<FILE>", FILE_HELP)
    .option("--rhs <FILE>", "the vector b (default: A·ones)")
    .option("--x0 <FILE>", "the initial guess (default: zero)")
    .option("--method <id>", "auto (default) or gmres")
    .option("--skeleton <id>", "orthogonalization against the basis (default: bcgs-iro-1s)")
    .option("--muscle <id>", "normalization of a vector (default: cgs)")
    .option("--restart <count>", "iterations between restarts (default: 30)", wholeNumber(1))
    .option("--step <count>", "basis vectors made at a time; gmres makes 1", wholeNumber(1))
    .option("--rtol <number>", "converged once ‖b − Ax‖ ≤ rtol·‖b‖ (default: 1e-8)", decimal)
    .option("--atol <number>", "or once ‖b − Ax‖ ≤ atol (default: 0)", decimal)
    .option(
      "--max-iterations <count>",
      "the most basis vectors in all (default: 10000)",
      wholeNumber(0),
    )
    .option("--preconditioner <id>", "none (default), jacobi or ilu0")
    .option("--side <side>", "right (default) or left")
    .option("--precision <id>", PRECISION_HELP)
    .option("--out <OUT>", `write x ${OUT_HELP}, also if it did not converge`);
  withCommonFlags(command, [
    "A.mtx.gz --rhs b.mtx --out x.npy",
    "gallery:convection-diffusion:size=40 --preconditioner ilu0 --rtol 1e-10",
  ]).action(run);
}
