import { type FloatArray, InputError } from "@orthoblock/core";
import { Command, CommanderError } from "commander";
import { type SolveOptions, type SolveResult, solve } from "orthoblock";
import {
  type CommonFlags,
  commaList,
  decimal,
  FILE_HELP,
  LATENCY_HELP,
  repeatable,
  withCommonFlags,
} from "../flags.js";
import { mentionDefaultRhs } from "../input.js";
import { ExitCode, fail, recordTable } from "../output.js";
import { checkPlots, deliver, PLOT_HELP, type PlotFlags } from "../plots/files.js";
import { showStep } from "../progress.js";
import { leastSeconds, timed } from "../timed.js";
import { withSolveFlags } from "./solve-flags.js";
import { checkSolveOptions, loadSystem, type SystemFiles } from "./solve-input.js";
import { convergencePlot, traceSolve } from "./solve-trace.js";

interface Flags
  extends CommonFlags,
    PlotFlags,
    SystemFiles,
    Omit<SolveOptions, "x0" | keyof CommonFlags> {
  readonly methods?: readonly string[];
  readonly latency: number;
}

const DEFAULTS: readonly string[] = [
  "gmres",
  "gmres --skeleton bmgs",
  "s-step",
  "mixed",
  "deflated",
];

/** Ids with commas, or one id with flags of its own, whose values may hold commas. */
function solverList(text: string, earlier: readonly string[] = []): string[] {
  return /\s--/.test(text) ? [...earlier, text.trim()] : commaList(text, earlier);
}

/** The options that a text such as "gmres --restart 50" stands for. */
function optionsOf(text: string): SolveOptions {
  const parser = withSolveFlags(new Command(), "--rhs", "--x0", "--out", "--preconditioner-matrix")
    .helpOption(false)
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  try {
    return parser.parse(["--method", ...text.split(/\s+/)], { from: "user" }).opts();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new InputError(`in "${text}": ${error.message.replace(/^error: /, "")}`);
  }
}

async function run(file: string, flags: Flags): Promise<void> {
  const { methods = DEFAULTS, latency, rhs, x0, out, json, ...shared } = flags;
  checkPlots(out);
  const contestants = [...new Set(methods)].map((method) => ({
    method,
    options: { ...shared, ...optionsOf(method) },
  }));
  for (const { options } of contestants) checkSolveOptions(options);
  const system = await loadSystem(file, { rhs, x0, seed: flags.seed });
  const runs = contestants.map(({ method, options }) => {
    showStep(`solving by ${method}`);
    const run = (): SolveResult<FloatArray> =>
      solve(system.A, system.b, { ...options, x0: system.x0 });
    const [{ converged, reason, iterations, relativeResidual, reductions }, seconds] = timed(run);
    return {
      run,
      seconds,
      outcome: { method, converged, reason, iterations, relativeResidual, reductions },
    };
  });
  const solvers = leastSeconds(runs).map((seconds, k) => {
    const { outcome } = runs[k];
    const modelled = latency > 0 && { secondsWithLatency: seconds + latency * outcome.reductions };
    return { ...outcome, seconds, ...modelled };
  });
  const points = out
    ? contestants.flatMap(({ method, options }) => traceSolve(system, options, method))
    : [];
  const plot = {
    ...convergencePlot(file, system, points),
    results: { solvers, ...(out && { points }) },
  };
  await deliver(plot, flags, recordTable(solvers.map(({ converged: _, ...shown }) => shown)));
  mentionDefaultRhs(system.input, rhs);
  if (!solvers.some(({ converged }) => converged)) fail("no solver converged", ExitCode.FellShort);
}

export function compareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("run several solvers on one system, and tabulate time, iterations and reductions")
    .argument("<FILE>", FILE_HELP)
    .option(
      "--method, --methods <list>",
      `ids with commas, or one id with its own flags in quotes; may be repeated (default: ${DEFAULTS.join(", ")})`,
      solverList,
    )
    .option("--latency <seconds>", LATENCY_HELP, decimal, 0)
    .option("--out <OUT>", `write the convergence curves ${PLOT_HELP}`, repeatable);
  withCommonFlags(withSolveFlags(command, "--method", "--out", "--preconditioner-matrix"), [
    "gallery:convection-diffusion --out curves.png",
    "A.mtx --preconditioner ilu0 --methods gmres,s-step,mixed --latency 1e-4",
    'A.mtx --method "s-step --step 5" --method "s-step --step 15 --polynomial chebyshev"',
  ]).action(run);
}
