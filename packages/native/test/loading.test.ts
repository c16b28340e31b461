import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect, it, vi } from "vitest";
import { addonPath, buildAddonOrWarn } from "../src/compile.js";
import { instructionSetsOf } from "../src/instruction-sets.js";
import { describeNative } from "./support.js";

const { buildSync } = createRequire(new URL("../../kernels/", import.meta.url))("esbuild");
const folder = mkdtempSync(join(tmpdir(), "orthoblock-loading-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function probe(file: string, env = {}, workers = 0) {
  const options = { env: { PATH: process.env.PATH, ...env }, encoding: "utf8" } as const;
  return JSON.parse(execFileSync(process.execPath, [join(folder, file), `${workers}`], options));
}

describeNative("a bundled program", () => {
  beforeAll(() => {
    const entryPoints = [fileURLToPath(new URL("loading-probe.ts", import.meta.url))];
    const tsconfig = fileURLToPath(new URL("../../../tsconfig.json", import.meta.url));
    for (const [format, file] of [
      ["esm", "dist/main.mjs"],
      ["cjs", "dist/main.cjs"],
    ]) {
      const outfile = join(folder, "with", file);
      buildSync({
        entryPoints,
        tsconfig,
        bundle: true,
        platform: "node",
        format,
        outfile,
        logLevel: "error",
      });
    }
    for (const made of ["with/build", "without/dist"])
      mkdirSync(join(folder, made), { recursive: true });
    copyFileSync(addonPath(), join(folder, "with/build", basename(addonPath())));
    copyFileSync(join(folder, "with/dist/main.mjs"), join(folder, "without/dist/main.mjs"));
    writeFileSync(join(folder, "junk.node"), "not a library");
  });

  it("finds the addon beside its folder from CommonJS", () =>
    expect(probe("with/dist/main.cjs")[0]).toMatchObject({ backend: "native", native: "native" }));

  it("gets the same bits in worker threads that run at once, and after they have gone", () => {
    const [first, ...others] = probe("with/dist/main.mjs", {}, 2);
    expect(first.backend).toBe("native");
    expect(others).toEqual([first, first, first]);
  });

  it.each([
    ["without", undefined, /was not built.*C compiler.*doctor --build/],
    ["with", "off", /ORTHOBLOCK_NATIVE is off/],
    ["with", join(folder, "absent.node"), /absent.node, which does not exist/],
    ["with", join(folder, "junk.node"), /does not load.*doctor --build/],
  ])("falls back in auto alone, and says why: case %#", (place, ORTHOBLOCK_NATIVE, reason) => {
    const [{ backend, native }] = probe(`${place}/dist/main.mjs`, { ORTHOBLOCK_NATIVE });
    expect(backend).toBe("wasm");
    expect(native).toMatch(/^InputError: the native back end is not available/);
    expect(native).toMatch(reason);
  });
});

it("does not use an addon of another version", () =>
  expect(() => instructionSetsOf({ describe: (answer) => answer.set([0, 7]) })).toThrow(
    "another version",
  ));

it.each([
  ["no-such-compiler", 'there is no C compiler "no-such-compiler"'],
  ["false", "Command failed"],
])("a build with CC=%s warns, and does not throw", async (compiler, reason) => {
  vi.stubEnv("CC", compiler);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect(await buildAddonOrWarn()).toBe(false);
  expect(warn.mock.lastCall[0]).toMatch(`will use WebAssembly: ${reason}`);
  warn.mockRestore();
});
