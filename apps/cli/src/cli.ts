#!/usr/bin/env node
import { isMainThread } from "node:worker_threads";
import { Command, CommanderError } from "commander";
import { OrthoblockError } from "orthoblock";
import manifest from "../package.json" with { type: "json" };
import { joinJob, leaveJob, speaks, withMpiFlag } from "./cluster/job.js";
import { adviseCommand } from "./commands/advise.js";
import { compareCommand } from "./commands/compare.js";
import { convertCommand } from "./commands/convert.js";
import { doctorCommand } from "./commands/doctor.js";
import { eigsCommand } from "./commands/eigs.js";
import { heatmapCommand } from "./commands/heatmap.js";
import { infoCommand } from "./commands/info.js";
import { kappaCommand } from "./commands/kappa.js";
import { lstsqCommand } from "./commands/lstsq.js";
import { methodsCommand } from "./commands/methods.js";
import { qrCommand } from "./commands/qr.js";
import { reproduceCommand } from "./commands/reproduce.js";
import { solveCommand } from "./commands/solve.js";
import { withReadFlags } from "./input.js";
import { ExitCode, fail, sayWarnings } from "./output.js";

const HELP: string = `
FILE is a path, - for standard input, or gallery:NAME[:KEY=VALUE,...]. Its content decides the
format: MatrixMarket, Harwell- or Rutherford-Boeing, a SuiteSparse archive, .npy, .npz, .mat, PETSc
binary, or a table such as CSV, gzipped or not. FILE:NAME picks one of several matrices in a file.

Examples:
  orthoblock qr gallery:logscaled:rows=100000,cols=32,kappa=1e12
  orthoblock solve A.mtx --rhs b.npy --preconditioner ilu0 --out x.npy
  mpirun -n 4 orthoblock solve A.mtx --mpi
  orthoblock qr --help

Exit status: 0 done; 1 no convergence, or breakdown; 2 bad usage or input.`;

const program: Command = withMpiFlag(withReadFlags(new Command("orthoblock")))
  .description("QR, least squares and GMRES, on SIMD and threads")
  .version(manifest.version)
  .addHelpText("after", HELP)
  .exitOverride()
  .configureOutput({
    writeOut: (text) => speaks && process.stdout.write(text),
    writeErr: (text) => speaks && process.stderr.write(text),
    outputError: (text) => fail(text.replace(/^error: /, ""), ExitCode.BadInput),
  });
for (const add of [
  qrCommand,
  lstsqCommand,
  solveCommand,
  eigsCommand,
  heatmapCommand,
  kappaCommand,
  compareCommand,
  adviseCommand,
  reproduceCommand,
  infoCommand,
  convertCommand,
  methodsCommand,
  doctorCommand,
])
  add(program);

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(`cannot write the results: ${error.message}`, ExitCode.BadInput);
});

// A message that cannot be written has nowhere to be reported, and changes no result.
process.stderr.on("error", () => {});

try {
  // The workers of a sweep load this same file.
  if (isMainThread) {
    await joinJob(process.argv.slice(2));
    await program.parseAsync();
  }
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode && ExitCode.BadInput;
  else
    fail(
      error instanceof OrthoblockError ? error.message : `unexpected ${error}`,
      ExitCode.BadInput,
    );
}
sayWarnings();
leaveJob();
