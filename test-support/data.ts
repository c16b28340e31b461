import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "vitest";

const folder = process.env.ORTHOBLOCK_DATA;

/** A path in the folder of public test data. */
export const dataPath = (...parts: string[]) => join(folder ?? "", ...parts);

export const dataJson = (...parts: string[]) =>
  JSON.parse(readFileSync(dataPath(...parts), "utf8"));

/** A suite that needs the test data. Without it the suite is skipped with a message, or fails in CI. */
export function describeWithData(name: string, suite: () => void) {
  if (folder && existsSync(folder)) return describe(name, suite);
  return it(name, ({ skip }) => {
    const message = "ORTHOBLOCK_DATA does not name the folder of test data";
    if (process.env.ORTHOBLOCK_REQUIRE_ALL) throw new Error(message);
    console.warn(`Skipped "${name}": ${message}.`);
    skip(message);
  });
}
