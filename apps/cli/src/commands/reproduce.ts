import { extname } from "node:path";
import { InputError, lookUp } from "@orthoblock/core";
import { checkOutputPaths } from "@orthoblock/io/node";
import type { Command } from "commander";
import { spacesFor } from "orthoblock";
import { type CommonFlags, commaList, repeatable, withCommonFlags } from "../flags.js";
import { print, printJson, save, table } from "../output.js";
import { type PlotFlags, toCsv } from "../plots/files.js";
import { versioned } from "../plots/plot.js";
import { catalogue } from "../reproduce/catalogue.js";
import { reportPage } from "../reproduce/page.js";
import { type PaperResult, reproduce } from "../reproduce/run.js";
import { summary } from "../reproduce/wording.js";

interface Flags extends CommonFlags, PlotFlags {
  readonly papers?: readonly string[];
  readonly list?: boolean;
}

type Encoder = (papers: readonly PaperResult[], seed: number) => Promise<string> | string;

function dataOf(papers: readonly PaperResult[], seed: number): object {
  return versioned({ results: { seed, papers } });
}

function rowsOf(papers: readonly PaperResult[]): object[] {
  return papers.flatMap(({ id, figures }) =>
    figures.flatMap(({ number, points }) =>
      points.map((point) => ({ paper: id, figure: number, ...point })),
    ),
  );
}

const ENCODERS: Readonly<Record<string, Encoder>> = {
  ".html": reportPage,
  ".json": (papers, seed) => `${JSON.stringify(dataOf(papers, seed))}\n`,
  ".csv": (papers) => toCsv({ rows: rowsOf(papers) }),
};

function encoderOf(path: string): Encoder {
  const encoder = ENCODERS[extname(path).toLowerCase()];
  if (encoder) return encoder;
  const endings = Object.keys(ENCODERS).join(", ");
  throw new InputError(`${path}: unknown extension for the report; use one of ${endings}`);
}

function list(ids: readonly string[], { out, json }: Flags): void {
  if (out) throw new InputError("--list runs nothing, so it cannot write --out");
  const papers = ids.map((id) => {
    const { citation, figures } = lookUp("paper", id, catalogue);
    return { id, figures: figures.length, citation };
  });
  const lines = papers.map((paper) => Object.values(paper).map(String));
  if (json) printJson(versioned({ results: { papers } }));
  else print(table([["id", "figures", "paper"], ...lines]));
}

async function run(flags: Flags): Promise<void> {
  const { out = [], seed, backend, threads } = flags;
  const chosen = flags.papers?.map((id) => lookUp("paper", id, catalogue)) ?? catalogue;
  const ids = [...new Set(chosen.map(({ id }) => id))];
  if (flags.list) return list(ids, flags);
  const outputs = out.map((path) => ({ path, encode: encoderOf(path) }));
  checkOutputPaths(...out.map((path) => ({ path })));
  spacesFor({ backend }); // Refuses an unknown back end before the work.
  const papers = await reproduce(ids, { seed, backend, threads });
  const files = outputs.map(async ({ path, encode }) => ({
    path,
    bytes: Buffer.from(await encode(papers, seed)),
  }));
  await save(...(await Promise.all(files)));
  if (flags.json) printJson(dataOf(papers, seed));
  else print(summary(papers));
}

export function reproduceCommand(program: Command): void {
  const command = program
    .command("reproduce")
    .description("redraw figures of the papers, and test their claims")
    .option("--paper, --papers <ids>", "with commas, such as carson-2020 (default: all)", commaList)
    .option("--list", "list the papers and their ids, and run nothing")
    .option(
      "--out <OUT>",
      "write the report as .html, or its data as .json or .csv; may be repeated",
      repeatable,
    );
  withCommonFlags(command, [
    "--out report.html",
    "--papers giraud-2005,swirydowicz-2018 --out two.html --out two.json",
    "--list",
  ]).action(run);
}
