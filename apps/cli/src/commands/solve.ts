import type { Command } from "commander";
import { type Iteration, type SolveOptions, type SolveResult, solve } from "orthoblock";
import { rankCount, ranks, speaks } from "../cluster/job.js";
import { type CommonFlags, FILE_HELP, repeatable, withCommonFlags } from "../flags.js";
import { load, mentionDefaultRhs } from "../input.js";
import { ExitCode, fail, report, save } from "../output.js";
import { checkPlots, PLOT_HELP, plotFiles } from "../plots/files.js";
import { showProgress, showStep } from "../progress.js";
import { timed } from "../timed.js";
import { withSolveFlags } from "./solve-flags.js";
import { checkSolveOptions, loadSystem } from "./solve-input.js";
import { convergencePlot, traceSolve } from "./solve-trace.js";

interface Flags
  extends CommonFlags,
    Omit<SolveOptions, "x0" | "preconditionerMatrix" | keyof CommonFlags> {
  readonly rhs?: string;
  readonly x0?: string;
  readonly preconditionerMatrix?: string;
  readonly out?: string;
  readonly plot?: string[];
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
  attempts,
}: Omit<SolveResult, "x" | "low">): Record<string, string | number> {
  const measures = cycles.flatMap(({ paigeMeasure }) => paigeMeasure ?? []);
  return {
    ...(preconditioner && { preconditioner }),
    ...(attempts && {
      why: attempts.map(({ why }) => why).join(", then "),
      setUpSeconds: attempts.reduce((sum, { seconds }) => sum + seconds.setUp, 0),
    }),
    ...(limitedBy && { limitedBy }),
    ...(columns.length > 1 && { rightHandSides: columns.length }),
    ...(measures.length > 0 && { paigeMeasure: measures.reduce((a, b) => Math.max(a, b)) }),
  };
}

async function run(
  file: string,
  { rhs, x0: guessFile, preconditionerMatrix: matrixFile, out, plot, seed, json, ...flags }: Flags,
): Promise<void> {
  checkPlots(plot, out);
  checkSolveOptions(flags);
  const system = await loadSystem(file, { rhs, x0: guessFile, seed });
  const { A, b, x0 } = system;
  const options = {
    // A plot measures the iterates of GMRES.
    ...(plot && { method: "auto" }),
    ...flags,
    preconditionerMatrix: matrixFile === undefined ? undefined : await load(matrixFile, seed),
  };
  showStep("solving");
  const [result, seconds] = timed(() => solve(A, b, { ...options, x0, seed, onIteration, ranks }));
  const { x, field, converged, reason, iterations, relativeResidual, backwardError } = result;
  const { cycles, reductions, method, backend } = result;
  const ownRows = { rows: b.rows, cols: b.cols, data: x, field };
  const traced = plot && traceSolve(system, { ...options, seed, ranks }, method);
  const plots =
    traced && speaks ? await plotFiles(plot, convergencePlot(file, system, traced)) : [];
  await save({ path: out, ownRows, vector: b.cols === 1 }, ...plots);
  mentionDefaultRhs(system.input, rhs);
  report(
    {
      ...{ converged, reason, iterations, cycles: cycles.length, relativeResidual, backwardError },
      ...{ reductions, seconds, method, ...extras(result), backend, ...rankCount() },
    },
    json,
  );
  if (!converged) fail(result.message, ExitCode.FellShort);
}

export function solveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("solve Ax = b for a square A")
    .argument("<FILE>", FILE_HELP)
    .option(
      "--plot <OUT>",
      `residual, backward error and loss of orthogonality by iteration, ${PLOT_HELP}`,
      repeatable,
    );
  withCommonFlags(withSolveFlags(command), [
    "A.mtx.gz --rhs b.mtx --out x.npy",
    "gallery:convection-diffusion:size=40 --preconditioner ilu0 --rtol 1e-10",
    "A.mtx --skeleton bmgs --restart 200 --plot convergence.png",
    "A.mtx --method mixed --stop backward-error --rtol 1e-15",
    "A.mtx --rhs B.mtx --method block-gmres --skeleton bcgs-pip-iro --muscle houseqr",
  ]).action(run);
}
