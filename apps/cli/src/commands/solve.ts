import type { Command } from "commander";
import { type Iteration, type SolveOptions, type SolveResult, solve } from "orthoblock";
import { type CommonFlags, FILE_HELP, withCommonFlags } from "../flags.js";
import { loadColumns, loadFile, mentionDefaultRhs, rightHandSides } from "../input.js";
import { checkOutputs, ExitCode, fail, report, save } from "../output.js";
import { showProgress, showStep } from "../progress.js";
import { timed } from "../timed.js";
import { withSolveFlags } from "./solve-flags.js";

interface Flags extends CommonFlags, Omit<SolveOptions, "x0" | keyof CommonFlags> {
  readonly rhs?: string;
  readonly x0?: string;
  readonly out?: string;
}

function onIteration({ iteration, relativeResidual }: Iteration): void {
  showProgress(
    () => `solving: iteration ${iteration}, residual ${relativeResidual.toExponential(1)}`,
  );
}

/** The results that only some solves have. */
function extras({
  preconditioner,
  limitedBy,
  cycles,
  columns,
}: Omit<SolveResult, "x" | "low">): Record<string, string | number> {
  const measures = cycles.flatMap(({ paigeMeasure }) => paigeMeasure ?? []);
  return {
    ...(preconditioner && { preconditioner }),
    ...(limitedBy && { limitedBy }),
    ...(columns.length > 1 && { rightHandSides: columns.length }),
    ...(measures.length > 0 && { paigeMeasure: measures.reduce((a, b) => Math.max(a, b)) }),
  };
}

async function run(
  file: string,
  { rhs, x0: guessFile, out, seed, json, ...options }: Flags,
): Promise<void> {
  checkOutputs(out);
  solve([], [], options); // Refuses a bad option before a long read.
  const input = await loadFile(file, seed);
  const A = input.matrix;
  const b = await rightHandSides(input, rhs, seed);
  const x0 = guessFile === undefined ? undefined : await loadColumns(guessFile, seed, A.cols);
  showStep("solving");
  const [result, seconds] = timed(() => solve(A, b, { ...options, x0, seed, onIteration }));
  const { x, field, converged, reason, iterations, relativeResidual, backwardError } = result;
  const { cycles, reductions, method, backend } = result;
  const matrix = { rows: A.cols, cols: b.cols, data: x, field };
  await save({ path: out, matrix, vector: b.cols === 1 });
  mentionDefaultRhs(input, rhs);
  report(
    {
      ...{ converged, reason, iterations, cycles: cycles.length, relativeResidual, backwardError },
      ...{ reductions, seconds, method, ...extras(result), backend },
    },
    json,
  );
  if (!converged) fail(result.message, ExitCode.FellShort);
}

export function solveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("solve Ax = b by a method of the GMRES family")
    .argument("<FILE>", FILE_HELP);
  withCommonFlags(withSolveFlags(command), [
    "A.mtx.gz --rhs b.mtx --out x.npy",
    "gallery:convection-diffusion:size=40 --preconditioner ilu0 --rtol 1e-10",
    "A.mtx --method mixed --stop backward-error --rtol 1e-15",
    "A.mtx --rhs B.mtx --method block-gmres --skeleton bcgs-pip-iro --muscle houseqr",
  ]).action(run);
}
