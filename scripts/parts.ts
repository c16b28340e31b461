// The subpaths of `orthoblock`: one for each entry point of the other library packages.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type EntryPoint, publishedPackages } from "./published.js";

const SCOPE: string = "@orthoblock/";

export interface Part extends EntryPoint {
  /** What follows "orthoblock/", such as "io/node". */
  readonly subpath: string;
}

export function partsOf(root: string): Part[] {
  return publishedPackages(root)
    .flatMap((each) => each.entryPoints)
    .filter(({ specifier }) => specifier.startsWith(SCOPE))
    .map((entry) => ({ ...entry, subpath: entry.specifier.slice(SCOPE.length) }));
}

/** Writes modules that only hand on each part's package, so that there is one copy of it. */
export function writeForwards(root: string, folder: string): void {
  for (const { specifier, subpath } of partsOf(root)) {
    const file = join(folder, subpath);
    mkdirSync(dirname(file), { recursive: true });
    for (const ending of ["js", "d.ts", "d.cts"])
      writeFileSync(`${file}.${ending}`, `export * from "${specifier}";\n`);
    writeFileSync(`${file}.cjs`, `module.exports = require("${specifier}");\n`);
  }
}
