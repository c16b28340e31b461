import { type Command, InvalidArgumentError } from "commander";
import type { Backend, Precision } from "orthoblock";

export interface CommonFlags {
  readonly backend?: Backend;
  readonly threads?: number;
  readonly seed: number;
  readonly json?: boolean;
  readonly precision?: Precision;
}

export function decimal(text: string): number {
  const value = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError("It must be a number that is not negative, such as 1e-8.");
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = /^\+?\d+(e\+?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`It must be a whole number of at least ${least}.`);
  };
}

/** For a flag that may be given several times. */
export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** For a flag that lists ids with commas, and may be given several times. */
export function commaList(text: string, earlier: readonly string[] = []): string[] {
  const ids = text.split(",").map((id) => id.trim());
  if (ids.includes("")) throw new InvalidArgumentError("It must be ids with commas between them.");
  return [...earlier, ...ids];
}

export const FILE_HELP: string =
  "a matrix file, - for standard input, or gallery:NAME[:KEY=VALUE,...]";
export const PRECISION_HELP: string =
  "float64 (default), float32, float16, bfloat16 or double-double";
export const OUT_HELP: string = "as .mtx, .npy, .npz or .csv";
export const LATENCY_HELP: string = "what each global reduction would cost on your cluster";

/** Adds the flags that every command takes, and the examples for its help. */
export function withCommonFlags(command: Command, examples: readonly string[]): Command {
  const lines = examples.map((example) => `  orthoblock ${command.name()} ${example}`.trimEnd());
  return command
    .option("--backend <id>", "auto (default), native, wasm or js")
    .option(
      "--threads <count>",
      "the most threads to use (default: one for each core)",
      wholeNumber(1),
    )
    .option("--seed <number>", "seed of a gallery matrix and of a sketch", wholeNumber(0), 0)
    .option("--json", "print the results as JSON")
    .addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}
