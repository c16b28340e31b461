import { tradeoffSpec } from "@orthoblock/stability";
import type { Command } from "commander";
import { qr, spacesFor } from "orthoblock";
import { decimal, FILE_HELP, LATENCY_HELP, withCommonFlags } from "../flags.js";
import { ExitCode, fail, formatValue, recordTable } from "../output.js";
import { checkPlots, deliver } from "../plots/files.js";
import type { Plot } from "../plots/plot.js";
import { type Candidate, measureCandidates } from "../sweeps/candidates.js";
import {
  type Selection,
  type SweepFlags,
  selectionOf,
  withSweepFlags,
} from "../sweeps/selection.js";
import { BLOCK_SIZE_HELP, defaultBlockSize, loadTall } from "../sweeps/tall-input.js";

interface Flags extends SweepFlags {
  readonly accuracy?: number;
  readonly latency: number;
}

const DEFAULTS: Selection = {
  skeletons: [null, "bcgs-pip-iro", "bcgs-iro", "bcgs-iro-p-2s", "bmgs"],
  muscles: ["auto", "cholqr", "cholqr-ro", "sh-cholqr-roro", "rcholqr-cholqr", "tsqr", "houseqr"],
};
/** The default accuracy, in unit roundoffs. */
const ROUNDOFFS: number = 100;
const SHOWN: number = 8;

/** The larger of the two measures. */
function errorOf({ lossOfOrthogonality: loss, residual = 0 }: Candidate): number | undefined {
  return loss === undefined ? undefined : Math.max(loss, residual);
}

function summary(candidates: readonly Candidate[], accuracy: number, latency: number): string {
  const accurate = candidates.filter(({ status }) => status === "accurate");
  const measured = candidates.filter((candidate) => errorOf(candidate) !== undefined);
  const nearest = measured.sort((a, b) => Number(errorOf(a)) - Number(errorOf(b)));
  const rows = (accurate.length > 0 ? accurate : nearest)
    .slice(0, SHOWN)
    .map(({ status: _, code: __, secondsWithLatency, ...row }) => ({
      ...row,
      ...(latency > 0 && { secondsWithLatency }),
    }));
  const count = `${accurate.length} of ${candidates.length} methods reach ${formatValue(accuracy)}.`;
  const advice = accurate
    .slice(0, 1)
    .map(({ method, code }) => `Use ${method}:\n  const { Q, R } = ${code};`);
  return [count, recordTable(rows), ...advice].filter(Boolean).join("\n\n");
}

async function run(file: string, flags: Flags): Promise<void> {
  const { precision, backend, threads, seed, latency } = flags;
  checkPlots(flags.out);
  const selection = selectionOf(flags, DEFAULTS);
  const arithmetic = spacesFor({ precision, backend }).precision;
  const { accuracy = ROUNDOFFS * arithmetic.unitRoundoff } = flags;
  const X = await loadTall(file, seed);
  const { rows, cols } = X;
  const { blockSize = defaultBlockSize(cols) } = flags;
  // Refuses what no method could factor, and warms up the back end.
  qr(X, { precision, backend, threads });
  const options = { blockSize, precision, backend, threads };
  const candidates = measureCandidates(X, selection, options, { accuracy, latency });
  const best = candidates.find(({ status }) => status === "accurate") ?? null;
  const subtitle = `${rows}×${cols}, blocks of ${blockSize}, ${arithmetic.id}${latency > 0 ? `, ${latency} s more for each reduction` : ""}`;
  const points = candidates
    .filter(({ status }) => status !== "refused")
    .map((each) => ({
      method: each.method,
      seconds: each.secondsWithLatency,
      error: errorOf(each),
    }));
  const plot: Plot = {
    title: file,
    spec: () => tradeoffSpec(points, { title: file, subtitle, accuracy }),
    rows: candidates,
    results: { rows, cols, accuracy, latency, best, candidates },
  };
  await deliver(plot, flags, summary(candidates, accuracy, latency));
  if (!best)
    fail(
      "no method is accurate enough; try a larger --accuracy or a finer --precision",
      ExitCode.FellShort,
    );
}

export function adviseCommand(program: Command): void {
  const command = program
    .command("advise")
    .description("name the fastest QR method that is accurate enough on a matrix")
    .argument("<FILE>", FILE_HELP)
    .option(
      "--accuracy <number>",
      `the largest loss of orthogonality and residual that will do (default: ${ROUNDOFFS} unit roundoffs)`,
      decimal,
    )
    .option("--latency <seconds>", LATENCY_HELP, decimal, 0);
  withCommonFlags(withSweepFlags(command, DEFAULTS, BLOCK_SIZE_HELP), [
    "X.npy --accuracy 1e-10",
    "gallery:logscaled:rows=100000,cols=32,kappa=1e10 --latency 1e-3 --out methods.png",
    "X.npy --skeletons none --muscles all",
  ]).action(run);
}
