import { type DenseMatrix, InputError } from "@orthoblock/core";
import { checkOutputPaths, type Output, type Verbatim, writeMatrices } from "@orthoblock/io/node";
import { Collector } from "./cluster/collect.js";
import { ranks, speaks } from "./cluster/job.js";
import { clearProgress, showStep } from "./progress.js";

export enum ExitCode {
  /** No convergence, or a breakdown. */
  FellShort = 1,
  BadInput = 2,
}

/** A user's text, without whatever a terminal would obey or hide. */
export function plainText(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, " ");
}

/** One line on standard error. */
export function say(message: string): void {
  clearProgress();
  if (speaks) process.stderr.write(`orthoblock: ${plainText(message.trim())}\n`);
}

const warnings: Set<string> = new Set();

/** Keeps a warning for the end, so that a refusal stays the only line. */
export function warn(message: string): void {
  warnings.add(message);
}

export function sayWarnings(): void {
  if (process.exitCode === ExitCode.BadInput) return;
  for (const message of warnings) say(`warning: ${message}`);
}

export function fail(message: string, code: ExitCode): void {
  clearProgress();
  // Other ranks may not have met the fault, and would wait for this one.
  if (code === ExitCode.BadInput) ranks?.fail(new InputError(plainText(message.trim())));
  say(message);
  process.exitCode = code;
}

export function print(text: string): void {
  clearProgress();
  if (speaks) process.stdout.write(`${text}\n`);
}

/** JSON on one line. JSON.stringify leaves some characters that a terminal obeys as they are. */
export function printJson(results: object): void {
  const escaped = (text: string): string =>
    text
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join("");
  print(JSON.stringify(results).replace(/\p{C}/gu, escaped));
}

/** Lines of cells, in aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const width = (k: number): number => rows.reduce((most, row) => Math.max(most, row[k].length), 0);
  const widths = rows[0].map((_, k) => width(k));
  return rows
    .map((row) =>
      row
        .map((cell, k) => cell.padEnd(widths[k]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export type Value = string | number | boolean | null;

export function formatValue(value: Value): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number" || (Number.isInteger(value) && value < 1e15))
    return String(value ?? "-");
  return value >= 1e-3 && value < 1e4
    ? String(Number(value.toPrecision(4)))
    : value.toExponential(2);
}

function label(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** Records with the same keys, a line each under their names. */
export function recordTable(
  records: readonly Readonly<Record<string, Value | undefined>>[],
): string {
  if (records.length === 0) return "";
  const keys = Object.keys(records[0]);
  const lines = records.map((record) => keys.map((key) => formatValue(record[key] ?? null)));
  return table([keys.map(label), ...lines]);
}

/** Prints results as JSON, or as a line each under the same names. */
export function report(results: Readonly<Record<string, Value>>, json: boolean | undefined): void {
  const lines = Object.entries(results).map(([key, value]) => [label(key), formatValue(value)]);
  if (json) printJson(results);
  else print(table(lines));
}

/** Refuses an output that cannot be written before the work, not after it. */
export function checkOutputs(...paths: (string | undefined)[]): void {
  if (speaks) checkOutputPaths(...paths.filter((path) => path !== undefined));
}

/** A matrix of which each rank has its `ownRows`, such as Q or x. */
type TallOutput = Omit<Output, "path" | "matrix"> & { path?: string; ownRows: DenseMatrix };

/** Writes the outputs that have a path: all of them, or none. All ranks must call it. */
export async function save(
  ...given: ((Omit<Output, "path"> & { path?: string }) | TallOutput | Verbatim)[]
): Promise<void> {
  const collector = ranks && new Collector(ranks);
  const outputs = given.map((output) =>
    "ownRows" in output
      ? { ...output, matrix: collector?.add(output.ownRows) ?? output.ownRows }
      : output,
  );
  const wanted = outputs.filter((output): output is Output | Verbatim => output.path !== undefined);
  if (wanted.length > 0) {
    showStep("writing");
    // Exiting removes the temporary files. A handler any earlier would make long work deaf to Ctrl-C.
    process.once("SIGINT", () => process.exit(130));
    process.once("SIGTERM", () => process.exit(143));
    if (speaks) await writeMatrices(wanted);
  }
  collector?.serve();
}
