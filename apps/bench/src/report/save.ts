import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeMatrices } from "@orthoblock/io/node";
import type { Spec } from "@orthoblock/stability";
import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { pageOf, rowsOf } from "./page.js";
import { plotsOf } from "./plots.js";
import type { Results } from "./results.js";

export const RESULTS_FILE: string = "performance.json";

function draw(spec: Spec): Promise<string> {
  return new View(parse(compile(spec as unknown as TopLevelSpec).spec), {
    renderer: "none",
  }).toSVG();
}

function write(folder: string, files: readonly (readonly string[])[]): Promise<void> {
  return writeMatrices(
    files.map(([name, text]) => ({ path: join(folder, name), bytes: Buffer.from(text) })),
  );
}

/** The JSON comes first, so that no fault in the report can lose a measurement. */
export async function save(results: Results, folder: string): Promise<void> {
  mkdirSync(join(folder, "images"), { recursive: true });
  await write(folder, [[RESULTS_FILE, `${JSON.stringify(results, undefined, 1)}\n`]]);
  const plots = plotsOf(rowsOf(results));
  const images = await Promise.all(plots.map(async ({ file, spec }) => [file, await draw(spec)]));
  await write(folder, [["performance.md", pageOf(results, plots)], ...images]);
}
