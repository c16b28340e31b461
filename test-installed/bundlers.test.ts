import { join } from "node:path";
import * as esbuild from "esbuild";
import { chromium } from "playwright-core";
import * as vite from "vite";
import { describe, expect, it, onTestFinished } from "vitest";
import { buildPage, bundlers, expectSmallBundle } from "./support/bundles.js";
import { emptyFolder, folderWithEverything } from "./support/projects.js";
import { run } from "./support/shell.js";
import { copyProgram, expectUmbrellaOutput, expectUmbrellaRuns } from "./support/usage.js";

it.each([
  ["cjs", "beside its node_modules", "native", folderWithEverything],
  ["cjs", "alone", "wasm", emptyFolder],
  ["esm", "beside its node_modules", "native", folderWithEverything],
  ["esm", "alone", "wasm", emptyFolder],
])("runs from esbuild's %s bundle for Node, %s, on %s", async (format, _, backend, newFolder) => {
  const [source, folder] = [folderWithEverything(), newFolder()];
  const file = format === "cjs" ? "bundle.cjs" : "bundle.mjs";
  copyProgram("umbrella.ts", source);
  const { warnings } = await esbuild.build({
    entryPoints: [join(source, "umbrella.ts")],
    outfile: join(folder, file),
    bundle: true,
    platform: "node",
    format,
  });
  expect(warnings).toEqual([]);
  await expectUmbrellaRuns(folder, file, backend);
});

it("runs from Vite's bundle in Chromium", async () => {
  const root = folderWithEverything();
  copyProgram("umbrella.ts", root);
  expect((await buildPage(root, "umbrella.ts")).warnings).toEqual([]);

  const preview = { host: "127.0.0.1", port: 0 };
  const server = await vite.preview({ root, configFile: false, preview });
  onTestFinished(() => server.close());
  const executablePath =
    process.env.CHROMIUM ?? (await run(root, ["sh", "-c", "command -v chromium"])).trim();
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  const printed = new Promise<string>((resolve, reject) => {
    page.on("console", (message) => message.type() === "log" && resolve(message.text()));
    page.on("pageerror", reject);
  });
  const [text] = await Promise.all([
    printed,
    page.goto(server.resolvedUrls.local[0], { timeout: 0 }),
  ]);
  expectUmbrellaOutput(text, "wasm");
});

describe.each(bundlers)("$name", ({ bundle }) => {
  it("bundles one method from a subpath as from its own package", () =>
    expectSmallBundle(bundle, folderWithEverything()));

  it.each([
    ["muscles", "cholQr2", ["cholqr", "cholqr-ro"]],
    ["muscles", "houseQr", ["houseqr"]],
    ["skeletons", "bcgsIro", ["bcgs-iro"]],
  ])("takes from the %s only what %s is made of", async (kind, name, parts) => {
    const root = folderWithEverything();
    const listIds = `console.log(require("@orthoblock/${kind}").${kind}.map((x) => x.id).join())`;
    const ids = (await run(root, ["node", "-e", listIds])).trim().split(",");
    const code = await bundle(root, name, `@orthoblock/${kind}`);
    expect(ids.filter((id) => new RegExp(`["'\`]${id}["'\`]`).test(code))).toEqual(parts);
  });
});
