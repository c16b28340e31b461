import { mkdtempSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { inject } from "vitest";
import { PACKAGES, tarballName } from "./checkout.js";
import { run, USER_ENV } from "./shell.js";

export const tarballOf = (published: { name: string; version: string }) =>
  join(inject("scratch"), tarballName(published));

/** An empty folder in the project that has every package. */
export const folderWithEverything = () => mkdtempSync(join(inject("everything"), "work-"));

/** An empty folder with no package above it. */
export const emptyFolder = () => mkdtempSync(join(inject("scratch"), "project-"));

export function emptyProject() {
  const folder = emptyFolder();
  writeFileSync(join(folder, "package.json"), "{}");
  return folder;
}

/** Installs a program from npm, such as "pnpm@10", and puts it first on the path of `env`. */
export async function withTool(tool: string, env = USER_ENV) {
  const folder = emptyProject();
  await run(folder, ["npm", "install", tool]);
  return { ...env, PATH: [join(folder, "node_modules/.bin"), env.PATH].join(delimiter) };
}

/** A project that asks for `names` alone. The tarballs stand in for the registry's copies of ours. */
export async function projectWith(names: string[], flags: string[] = [], env = USER_ENV) {
  const folder = emptyFolder();
  const overrides = Object.fromEntries(
    PACKAGES.map((each) => [each.name, `file:${tarballOf(each)}`]),
  );
  const dependencies = Object.fromEntries(names.map((name) => [name, overrides[name]]));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies, overrides }));
  await run(folder, ["npm", "install", ...flags], { env });
  return folder;
}
