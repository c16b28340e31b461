import { type FloatArray, sketchSize } from "@orthoblock/core";
import {
  conditionNumber,
  lossOfOrthogonality,
  type MeasureOptions,
  residual,
} from "@orthoblock/stability";
import type { Command } from "commander";
import { applySketch, BreakdownError, type QrResult, qr } from "orthoblock";
import { rankCount, ranks } from "../cluster/job.js";
import { allRows } from "../cluster/own-rows.js";
import {
  type CommonFlags,
  FILE_HELP,
  OUT_HELP,
  PRECISION_HELP,
  wholeNumber,
  withCommonFlags,
} from "../flags.js";
import { dense, load } from "../input.js";
import { checkOutputs, ExitCode, fail, report, save, say } from "../output.js";
import { showProgress, showStep } from "../progress.js";
import { timed } from "../timed.js";
import { type SketchFlags, withSketchFlags } from "./sketch-flags.js";

interface Flags extends CommonFlags, SketchFlags {
  readonly skeleton?: string;
  readonly muscle?: string;
  readonly firstMuscle?: string;
  readonly blockSize?: number;
  readonly q?: string;
  readonly r?: string;
}

/** The loss of what the method makes orthonormal. Where that is not Q, κ(Q) says how good Q is. */
function measuresOfQ(
  { Q, orthonormal, sketch }: QrResult<FloatArray>,
  options: MeasureOptions & Pick<Flags, "threads">,
): Record<string, number | string> {
  // Sketching in a narrow precision would add its own error to the measure.
  const precision = Q.low ? "double-double" : "float64";
  const measured =
    sketch && orthonormal === "sketch"
      ? applySketch(sketch, Q, { precision, threads: options.threads, ranks })
      : Q;
  return {
    orthonormal,
    ...(sketch && { sketchSize: sketchSize(sketch, allRows(Q)) }),
    lossOfOrthogonality: lossOfOrthogonality(measured, {
      ...options,
      ranks: measured === Q ? ranks : undefined,
    }),
    ...(orthonormal !== "columns" && { basisCondition: conditionNumber(Q, { ...options, ranks }) }),
  };
}

async function run(file: string, { q, r, json, ...options }: Flags): Promise<void> {
  checkOutputs(q, r);
  qr([], options); // Refuses a bad option before a long read.
  const X = await load(file, options.seed);
  const [rows, cols] = [allRows(X), X.cols];
  const onReduction = (count: number): void => showProgress(() => `factoring: reduction ${count}`);
  showStep("factoring");
  const [result, seconds] = timed((): QrResult<FloatArray> | BreakdownError => {
    try {
      return qr(X, { ...options, onReduction, ranks });
    } catch (error) {
      if (error instanceof BreakdownError) return error;
      throw error;
    }
  });
  const { method, reductions } = result;

  if (result instanceof BreakdownError) {
    const unmeasured = { lossOfOrthogonality: null, residual: null };
    report(
      {
        rows,
        cols,
        method,
        ...unmeasured,
        reductions,
        seconds,
        breakdownColumn: result.column + 1,
      },
      json,
    );
    fail(result.message, ExitCode.FellShort);
    return;
  }
  const { Q, R, backend, warning } = result;
  showStep("measuring");
  const measures = {
    ...measuresOfQ(result, options),
    residual: residual(dense(X), Q, R, { ...options, ranks }),
  };
  await save({ path: q, ownRows: Q }, { path: r, matrix: R });
  report(
    {
      rows,
      cols,
      method,
      ...measures,
      reductions,
      seconds,
      backend,
      ...rankCount(),
      ...(json && warning && { warning }),
    },
    json,
  );
  if (warning) say(warning);
}

export function qrCommand(program: Command): void {
  const command = program
    .command("qr")
    .description("factor X = QR, and measure the result")
    .argument("<FILE>", FILE_HELP)
    .option("--skeleton <id>", "orthogonalization between blocks")
    .option(
      "--muscle <id>",
      "inside a block, or of the whole matrix (default: auto; with a skeleton, houseqr or tsqr-rcholqr)",
    )
    .option("--first-muscle <id>", "for a skeleton's first block")
    .option("--block-size <count>", "columns in a skeleton's block (default: 8)", wholeNumber(1))
    .option("--precision <id>", PRECISION_HELP)
    .option("--q <OUT>", `write Q ${OUT_HELP}`)
    .option("--r <OUT>", `write R ${OUT_HELP}`);
  withCommonFlags(withSketchFlags(command), [
    "X.mtx --q Q.npy --r R.csv",
    "gallery:logscaled:kappa=1e7 --muscle cholqr",
    "X.npy --skeleton bcgs-pip2 --muscle cholqr --block-size 4 --json",
    "gallery:logscaled:kappa=1e12 --muscle rhqr --sketch srht --sketch-size 200",
  ]).action(run);
}
