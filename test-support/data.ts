import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "vitest";

const folder = process.env.ORTHOBLOCK_DATA;

/** A path in the folder of public test data. */
export const dataPath = (...parts: string[]) => join(folder ?? "", ...parts);

export const dataJson = (...parts: string[]) =>
  JSON.parse(readFileSync(dataPath(...parts), "utf8"));

/** A suite that needs the test data. */
export function describeWithData(name: string, suite: () => void) {
  const found = Boolean(folder && existsSync(folder));
  return describeIf(found, "ORTHOBLOCK_DATA does not name the folder of test data", name, suite);
}

/** A suite that needs something. Without it the suite is skipped with a message, or fails in CI. */
export function describeIf(found: boolean, message: string, name: string, suite: () => void) {
  if (found) return describe(name, suite);
  return it(name, ({ skip }) => {
    if (process.env.ORTHOBLOCK_REQUIRE_ALL) throw new Error(message);
    console.warn(`Skipped "${name}": ${message}.`);
    skip(message);
  });
}
