import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { describe, expect, inject, it } from "vitest";
import { PACKAGES } from "./support/checkout.js";
import { codeBlocks } from "./support/code-blocks.js";
import { tarballOf } from "./support/projects.js";

describe.each(PACKAGES)("$name", (published) => {
  const installed = (file: string) =>
    join(inject("everything"), "node_modules", published.name, file);
  const tarball = () => new Uint8Array(readFileSync(tarballOf(published)));

  it("passes publint", async () => {
    const { messages, pkg } = await publint({
      pack: { tarball: tarball().buffer },
      level: "warning",
    });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  it.runIf(published.entryPoints.length > 0)("passes attw", async () => {
    const analysis = await checkPackage(createPackageFromTarballData(tarball()));
    expect(analysis).toMatchObject({ types: { kind: "included" }, problems: [] });
  });

  it("has the licence, and a README with an example that runs", () => {
    expect(existsSync(installed("LICENSE"))).toBe(true);
    const blocks = codeBlocks("README.md", readFileSync(installed("README.md"), "utf8"));
    expect(blocks.filter((block) => block.runs)).not.toEqual([]);
  });
});
