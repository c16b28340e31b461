// Rehearses a release on a copy of the checkout, against a registry of its own that accepts nothing.
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join, relative } from "node:path";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { CHECKOUT, inCheckout, PACKAGES, readJson } from "./support/checkout.js";
import { emptyFolder } from "./support/projects.js";
import { run } from "./support/shell.js";

const copy = emptyFolder();
const inCopy = ({ folder }: { folder: string }) => join(copy, relative(CHECKOUT, folder));
const LEFT_OUT = [".git", ".pnpm", ".turbo", "src", "test"];

beforeAll(async () => {
  // The links between the packages are relative, so in the copy they lead to the copies.
  const filter = (path: string) => !LEFT_OUT.includes(basename(path));
  cpSync(CHECKOUT, copy, { recursive: true, verbatimSymlinks: true, filter });
  const changeset = '---\n"@orthoblock/core": major\n---\n\nA rehearsal.\n';
  writeFileSync(join(copy, ".changeset/rehearsal.md"), changeset);
  await run(copy, ["git", "init", "--quiet"]);
  await run(copy, [inCheckout("node_modules/.bin/changeset"), "version"]);
});

it("gives every package a new version when core breaks, and the root none", () => {
  for (const published of PACKAGES) {
    const { version } = readJson(inCopy(published), "package.json");
    expect(version, published.name).not.toBe(published.version);
    expect(readFileSync(join(inCopy(published), "CHANGELOG.md"), "utf8")).toContain(
      `## ${version}`,
    );
  }
  expect(readJson(copy, "package.json").version).toBe("0.0.0");
  expect(existsSync(join(copy, "CHANGELOG.md"))).toBe(false);
});

it("would publish those versions, and nothing else", async () => {
  const methods = new Set();
  const registry = createServer((request, response) => {
    methods.add(request.method);
    response.writeHead(404, { "content-type": "application/json" }).end("{}");
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void registry.close());
  await once(registry, "listening");

  const env = {
    ...process.env,
    npm_config_registry: `http://127.0.0.1:${registry.address().port}/`,
  };
  const flags = ["--recursive", "--dry-run", "--no-git-checks", "--access=public"];
  const printed = await run(copy, ["pnpm", "publish", ...flags], { env });

  const expected = PACKAGES.map((each) => readJson(inCopy(each), "package.json")).map(
    ({ name, version }) => `+ ${name}@${version}`,
  );
  expect(printed.match(/^\+ .*/gm)?.sort()).toEqual(expected.sort());
  expect([...methods]).toEqual(["GET"]);
});
