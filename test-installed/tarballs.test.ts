import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { CHECKOUT, inCheckout, SPECIFIERS, SUBPATHS } from "./support/checkout.js";
import {
  emptyFolder,
  emptyProject,
  folderWithEverything,
  projectWith,
  withTool,
} from "./support/projects.js";
import { run, USER_ENV } from "./support/shell.js";
import {
  compileUmbrella,
  copyProgram,
  expectCommandRuns,
  expectPartsLoad,
  expectTypesCheck,
  expectUmbrellaOutput,
  expectUmbrellaRuns,
} from "./support/usage.js";

const folder = folderWithEverything();
beforeAll(() => compileUmbrella(folder));

describe("all tarballs", () => {
  it.each(["umbrella.mjs", "umbrella.cjs"])("run %s on threads, with the addon", (file) =>
    expectUmbrellaRuns(folder, file, "native"),
  );

  it("give the command", () => expectCommandRuns(inject("everything"), "native"));

  it("have types that check, without those of Node", () =>
    expectTypesCheck(folder, [...SPECIFIERS, ...SUBPATHS]));

  it("give every package as a subpath of orthoblock", () => expectPartsLoad(folder, "native"));

  it.each([
    ["no permission", [], "wasm"],
    ["the permissions for the addon", ["--allow-ffi", "--allow-read"], "native"],
  ])("run on Deno with %s", async (_, flags, backend) => {
    const command = ["deno", "run", "--no-prompt", ...flags, "umbrella.mjs"];
    expectUmbrellaOutput(await run(folder, command, { env: await withTool("deno@2") }), backend);
  });

  it.each(["import", "require"])("give by %s the values of the exports report", async (load) => {
    const program = `(async () => {
      for (const entry of ${JSON.stringify(SPECIFIERS)})
        for (const name of Object.keys(await ${load}(entry)).sort()) console.log(entry, "value", name);
    })()`;
    const recorded = readFileSync(inCheckout("docs/exports.txt"), "utf8").match(/.* value .*/g);
    expect((await run(folder, ["node", "-e", program])).trim().split("\n")).toEqual(recorded);
  });

  it.each(["import", "require"])("throw by %s the errors that they export", async (load) => {
    const program = `(async () => {
      const [{ FormatError }, { readMatrix }, { InputError }] =
        await Promise.all(["@orthoblock/io", "@orthoblock/io/node", "orthoblock"].map((x) => ${load}(x)));
      const error = await readMatrix("cut.mtx").catch((error) => error);
      console.log(error instanceof FormatError, error instanceof InputError);
    })()`;
    writeFileSync(join(folder, "cut.mtx"), "%%MatrixMarket matrix array real general\n2 2\n1\n");
    expect(await run(folder, ["node", "-e", program])).toBe("true true\n");
  });
});

it("composes a QR from muscles and skeletons, with only their own dependencies", async () => {
  const project = emptyProject();
  const pack = [
    "pnpm",
    "--silent",
    "tarballs",
    "skeletons",
    "@orthoblock/muscles",
    "--out",
    project,
  ];
  await run(project, ["sh", "-c", await run(CHECKOUT, pack, { env: process.env })]);
  const installed = (...path: string[]) =>
    readdirSync(join(project, "node_modules", ...path)).filter((name) => !name.startsWith("."));
  expect(installed()).toEqual(["@orthoblock"]);
  expect(installed("@orthoblock")).toEqual([
    "core",
    "muscles",
    "precision",
    "skeletons",
    "sketches",
  ]);
  copyProgram("compose.ts", project, "compose.mjs");
  const R = JSON.parse(await run(project, ["node", "compose.mjs"]));
  expect(R).toEqual([3, 0, 3, 3].map((entry) => expect.closeTo(entry, 14)));
});

/** An environment whose path has what npm needs, and nothing else. */
async function withoutCompiler() {
  const PATH = emptyFolder();
  for (const tool of ["node", "npm", "sh"]) {
    symlinkSync((await run(PATH, ["sh", "-c", `command -v ${tool}`])).trim(), join(PATH, tool));
  }
  return { ...USER_ENV, PATH, CC: undefined };
}

it.each([
  ["no C compiler", [], withoutCompiler],
  ["--ignore-scripts", ["--ignore-scripts"], async () => USER_ENV],
])("runs on WebAssembly after an install with %s", async (_, flags, environment) => {
  const project = await projectWith(["orthoblock", "@orthoblock/cli"], flags, await environment());
  for (const file of ["umbrella.mjs", "umbrella.cjs"]) {
    writeFileSync(join(project, file), readFileSync(join(folder, file)));
    await expectUmbrellaRuns(project, file, "wasm");
  }
  await expectCommandRuns(project, "wasm");
});
