// Builds the native addon if its sources are newer, and gives the root's bundle a copy. This is no
// cached task, because its result depends on the machine's compiler.
import { copyFileSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { addonPath, buildAddonOrWarn, sources } from "../packages/native/src/compile.js";

function changedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

const files = readdirSync(sources(), { recursive: true, encoding: "utf8" });
const inputs = [...files.map((path) => join(sources(), path)), "packages/native/src/compile.ts"];
const current = inputs.every((path) => changedAt(path) < changedAt(addonPath()));
const copy = join("build", basename(addonPath()));

if (current || (await buildAddonOrWarn())) {
  // Writing over a library in place would crash the processes that have it loaded.
  mkdirSync("build", { recursive: true });
  copyFileSync(addonPath(), `${copy}.new`);
  renameSync(`${copy}.new`, copy);
} else {
  for (const stale of [addonPath(), copy]) rmSync(stale, { force: true });
  if (process.env.ORTHOBLOCK_REQUIRE_ALL) process.exitCode = 1;
}
