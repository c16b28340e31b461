import { InputError } from "@orthoblock/core";
import { checkOutputPaths, type Verbatim } from "@orthoblock/io/node";
import { stringify } from "csv-stringify/sync";
import { speaks } from "../cluster/job.js";
import { print, printJson, save } from "../output.js";
import { showStep } from "../progress.js";
import { toPage } from "./page.js";
import { columnsOf, type Plot, versioned } from "./plot.js";
import { toPng, toSvg } from "./render.js";

type Encoder = (plot: Plot, svg: () => Promise<string>) => Promise<string | Uint8Array> | string;

export function toCsv(plot: Pick<Plot, "rows">): string {
  // A spreadsheet would run a file name that begins like a formula.
  const options = { header: true, escape_formulas: true, cast: { boolean: String } };
  return stringify([...plot.rows], { ...options, columns: columnsOf(plot) });
}

/** By ending; the first that matches counts. */
const ENCODERS: Readonly<Record<string, Encoder>> = {
  ".svg": (_, svg) => svg(),
  ".png": async (_, svg) => toPng(await svg()),
  ".html": async (plot, svg) => toPage(plot, await svg()),
  ".vl.json": (plot) => `${JSON.stringify(plot.spec())}\n`,
  ".csv": toCsv,
  ".json": (plot) => `${JSON.stringify(versioned(plot))}\n`,
};

export const PLOT_HELP: string =
  "as .svg, .png, .html or .vl.json (Vega-Lite), or its data as .csv or .json; may be repeated";

function encoderOf(path: string): Encoder {
  const endings = Object.keys(ENCODERS);
  const ending = endings.find((known) => path.toLowerCase().endsWith(known));
  if (ending) return ENCODERS[ending];
  throw new InputError(`${path}: unknown extension for a plot; use one of ${endings.join(", ")}`);
}

/** Refuses plots that cannot be written, alone or beside a matrix, before the work. */
export function checkPlots(paths: readonly string[] = [], matrixPath?: string): void {
  for (const path of paths) encoderOf(path);
  if (!speaks) return;
  checkOutputPaths(
    ...paths.map((path) => ({ path })),
    ...(matrixPath === undefined ? [] : [matrixPath]),
  );
}

export async function plotFiles(paths: readonly string[], plot: Plot): Promise<Verbatim[]> {
  let drawn: Promise<string> | undefined;
  const svg = (): Promise<string> => {
    showStep("drawing");
    drawn ??= toSvg(plot.spec());
    return drawn;
  };
  return Promise.all(
    paths.map(async (path) => {
      const content = await encoderOf(path)(plot, svg);
      return { path, bytes: typeof content === "string" ? Buffer.from(content) : content };
    }),
  );
}

export interface PlotFlags {
  readonly out?: readonly string[];
  readonly json?: boolean;
}

/** Writes the files of `--out`, and prints the results: as JSON, or else `text`, if there is any. */
export async function deliver(
  plot: Plot,
  { out = [], json }: PlotFlags,
  text?: string,
): Promise<void> {
  await save(...(await plotFiles(out, plot)));
  if (json) printJson(versioned(plot));
  else if (text) print(text);
}
