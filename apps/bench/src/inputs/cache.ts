import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { INPUT_CACHE } from "../paths.js";

/** The folder of an input, which `fill` writes the first time. It appears whole or not at all. */
export function cached(key: readonly (string | number)[], fill: (folder: string) => void): string {
  const folder = join(INPUT_CACHE, key.join("-"));
  if (existsSync(folder)) return folder;
  mkdirSync(INPUT_CACHE, { recursive: true });
  const draft = mkdtempSync(`${folder}.draft-`);
  try {
    fill(draft);
    renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
