import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { describe, expect, inject, it } from "vitest";
import { inCheckout, PACKAGES } from "./support/checkout.js";
import { codeBlocks } from "./support/code-blocks.js";
import { tarballOf } from "./support/projects.js";
import { run } from "./support/shell.js";

describe.concurrent.each(PACKAGES)("$name", (published) => {
  const installed = (file: string) =>
    join(inject("everything"), "node_modules", published.name, file);

  it("passes publint", async () => {
    const tarball = new Uint8Array(readFileSync(tarballOf(published))).buffer;
    const { messages, pkg } = await publint({ pack: { tarball }, level: "warning" });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  it.runIf(published.entryPoints.length > 0)("passes attw", async () => {
    const attw = inCheckout("test-installed/node_modules/.bin/attw");
    const command = [attw, tarballOf(published), "--no-definitely-typed", "--format", "ascii"];
    expect(await run(inject("scratch"), command)).toContain("No problems found");
  });

  it("has the licence, and a README with an example that runs", () => {
    expect(existsSync(installed("LICENSE"))).toBe(true);
    const blocks = codeBlocks("README.md", readFileSync(installed("README.md"), "utf8"));
    expect(blocks.filter((block) => block.runs)).not.toEqual([]);
  });
});
