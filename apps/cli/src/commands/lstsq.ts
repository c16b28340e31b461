import { InputError, partsOf } from "@orthoblock/core";
import { type Command, Option } from "commander";
import { type LstsqOptions, type LstsqReport, lstsq } from "orthoblock";
import { rankCount, ranks } from "../cluster/job.js";
import { allRows } from "../cluster/own-rows.js";
import {
  type CommonFlags,
  decimal,
  FILE_HELP,
  OUT_HELP,
  PRECISION_HELP,
  wholeNumber,
  withCommonFlags,
} from "../flags.js";
import { loadFile, mentionDefaultRhs, rightHandSides } from "../input.js";
import {
  checkOutputs,
  ExitCode,
  fail,
  plainText,
  print,
  printJson,
  report,
  save,
  table,
  warn,
} from "../output.js";
import { showStep } from "../progress.js";
import { splitResponse, withIntercept } from "../regression.js";
import { timed } from "../timed.js";

interface Flags
  extends CommonFlags,
    Pick<LstsqOptions, "method" | "damping" | "rtol" | "maxIterations" | "preconditioner"> {
  readonly rhs?: string;
  readonly response?: string;
  readonly intercept?: boolean;
  readonly rcond?: number;
  readonly out?: string;
}

function printCoefficients(names: readonly string[], values: readonly (readonly number[])[]): void {
  const text = (value: number): string => `${value < 0 ? "" : " "}${Number(value.toPrecision(12))}`;
  const titles = values[0].length === 2 ? [" real", " imaginary"] : [" coefficient"];
  print(
    `${table([["column", ...titles], ...names.map((name, j) => [plainText(name), ...values[j].map(text)])])}\n`,
  );
}

function courseOf(result: LstsqReport): Record<string, unknown> {
  const { converged, reason, iterations, normalResidual, preconditioner } = result;
  return { converged, reason, iterations, normalResidual, preconditioner };
}

async function run(
  file: string,
  { rhs, response, intercept, out, seed, json, ...options }: Flags,
): Promise<void> {
  checkOutputs(out);
  lstsq([], [], options); // Refuses a bad option before a long read.
  const loaded = await loadFile(file, seed);
  const input = response === undefined ? loaded : splitResponse(loaded, response, file);
  const b = await rightHandSides(input, rhs, seed);
  if (b.cols > 1)
    throw new InputError(`${rhs ?? file} has ${b.cols} right-hand sides, and lstsq takes one`);
  const { matrix: A, columnNames: names } = intercept ? withIntercept(input) : input;
  showStep("solving");
  const [result, seconds] = timed(() => lstsq(A, b, { ...options, ranks }));
  const { x, field, rank, residualNorm, backend, method } = result;
  await save({ path: out, matrix: { rows: A.cols, cols: 1, data: x, field }, vector: true });
  if (response === undefined) mentionDefaultRhs(input, rhs);
  const allRowCount = allRows(A);
  if (rank < Math.min(allRowCount, A.cols)) {
    warn(`the rank is only ${rank} with ${A.cols} columns, so x is the shortest of many solutions`);
  }

  const results = {
    rows: allRowCount,
    cols: A.cols,
    ...(method === "qr" ? { rank } : courseOf(result)),
    residualNorm,
    seconds,
    method,
    backend,
    ...rankCount(),
  };
  if (!result.converged) fail(result.message ?? "", ExitCode.FellShort);
  if (!names) return report(results, json);
  const parts = partsOf(field);
  const values = names.map((_, j) => [...x.subarray(j * parts, (j + 1) * parts)]);
  const coefficients = names.map((name, j) => ({
    name,
    value: parts === 2 ? values[j] : values[j][0],
  }));
  if (json) return printJson({ ...results, coefficients });
  printCoefficients(names, values);
  report(results, json);
}

export function lstsqCommand(program: Command): void {
  const command = program
    .command("lstsq")
    .description("minimize ‖b − Ax‖, by the shortest x if the rank is deficient")
    .argument("<FILE>", FILE_HELP)
    .option("--rhs <FILE>", "the vector b (default: FILE's own, or A·ones)")
    .addOption(
      new Option(
        "--response <column>",
        "the column of FILE that is b, by its name or number",
      ).conflicts("rhs"),
    )
    .option("--intercept", "add a column of ones in front")
    .option("--method <id>", "auto (default), qr, lsmr or lsqr; auto iterates on a large sparse A")
    .option("--damping <number>", "minimize ‖b − Ax‖² + damping²·‖x‖²", decimal)
    .option("--rtol <number>", "an iteration ends at ‖Aᴴr‖ ≤ rtol·‖Aᴴb‖ (default: 1e-8)", decimal)
    .option("--max-iterations <count>", "the most iterations", wholeNumber(0))
    .option("--preconditioner <id>", "none or column-norms, for an iteration")
    .option(
      "--rcond <number>",
      "singular values below this share of the largest count as zero (default: the rank is judged on columns of equal norm)",
      decimal,
    )
    .option("--precision <id>", PRECISION_HELP)
    .option("--out <OUT>", `write x ${OUT_HELP}`);
  withCommonFlags(command, [
    "prices.csv --response price --intercept",
    "A.mtx --rhs b.mtx --out x.csv",
    "gallery:hilbert:rows=200,cols=30",
  ]).action(run);
}
