// Writes the report of all public exports. With --check it fails if they differ from the report.
import { readFileSync, writeFileSync } from "node:fs";
import { exportChanges, exportLines } from "./exports.js";

const REPORT: string = "docs/exports.txt";

const actual: string[] = exportLines(process.cwd());
if (process.argv.includes("--check")) {
  const changes = exportChanges(readFileSync(REPORT, "utf8").trim().split(/\r?\n/), actual);
  if (changes.length > 0) {
    console.error(`${changes.join("\n")}\nIf that is meant, run pnpm exports to update ${REPORT}.`);
    process.exitCode = 1;
  }
} else writeFileSync(REPORT, `${actual.join("\n")}\n`);
