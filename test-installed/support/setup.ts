// Packs the built packages, and installs them all into the one project that most tests share.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { CHECKOUT, PACKAGES, tarballName } from "./checkout.js";
import { run } from "./shell.js";

export default async function setup({ provide }: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "orthoblock-installed-")));
  const remove = () => rmSync(scratch, { recursive: true, force: true });
  try {
    const pack = ["pnpm", "--filter=./packages/*", "--filter=./apps/cli", "pack"];
    await run(CHECKOUT, [...pack, "--pack-destination", scratch], { env: process.env });

    const everything = join(scratch, "everything");
    mkdirSync(everything);
    writeFileSync(join(everything, "package.json"), "{}");
    const tarballs = PACKAGES.map((each) => join(scratch, tarballName(each)));
    await run(everything, ["npm", "install", ...tarballs]);

    provide("scratch", scratch);
    provide("everything", everything);
    return remove;
  } catch (error) {
    remove();
    throw error;
  }
}
