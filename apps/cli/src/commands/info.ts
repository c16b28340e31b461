import type { Command } from "commander";
import { type CommonFlags, FILE_HELP, withCommonFlags } from "../flags.js";
import { loadFile } from "../input.js";
import { plainText, print, printJson, report } from "../output.js";
import { drawPattern } from "../pattern.js";
import { showStep } from "../progress.js";
import { bandOf, scalingOf, sizeOf, symmetryOf } from "../structure.js";

const NAMES_LENGTH: number = 200;

async function run(file: string, { seed, json }: CommonFlags): Promise<void> {
  const { matrix: A, rhs, columnNames } = await loadFile(file, seed);
  showStep("measuring");
  const results = {
    ...sizeOf(A),
    ...symmetryOf(A),
    ...bandOf(A),
    ...scalingOf(A),
    rightHandSides: rhs?.cols ?? 0,
  };
  if (json) return printJson({ ...results, columnNames });
  const names = plainText(columnNames?.join(", ") ?? "");
  const shown = names.length > NAMES_LENGTH ? `${names.slice(0, NAMES_LENGTH)}…` : names;
  const pattern = drawPattern(A);
  report({ ...results, ...(columnNames && { columnNames: shown }) }, json);
  if (pattern.length > 0) print(["", ...pattern].join("\n"));
}

export function infoCommand(program: Command): void {
  const command = program
    .command("info")
    .description("show a matrix's size, symmetry, band and scaling, and draw its pattern")
    .argument("<FILE>", FILE_HELP);
  withCommonFlags(command, ["A.mtx.gz", "gallery:laplacian:size=100 --json"]).action(run);
}
