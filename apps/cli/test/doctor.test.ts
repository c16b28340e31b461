// Builds of the addon are tested on the installed packages, in test-installed.
import { afterEach, expect, it, vi } from "vitest";
import { addonPath } from "../../../packages/native/src/compile.js";
import { describeNative } from "../../../packages/native/test/support.js";
import { useCommand } from "./command.js";

const command = useCommand();
afterEach(() => vi.unstubAllEnvs());

describeNative("with the addon", () => {
  it("names the native back end and the instruction set in use", () => {
    vi.stubEnv("ORTHOBLOCK_NATIVE", addonPath());
    vi.stubEnv("ORTHOBLOCK_INSTRUCTION_SET", "portable");
    const { backend, backends } = command.json("doctor");
    expect(backend).toBe("native");
    expect(backends.map(({ works }) => works)).toEqual([true, true, true]);
    expect(backends[0].detail).toMatch(/portable$/);
  });
});

it("says why the native back end does not run", () => {
  command.write("junk.node", "not a library");
  vi.stubEnv("ORTHOBLOCK_NATIVE", "junk.node");
  const { stdout, status } = command.run("doctor");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^backend +wasm$/m);
  expect(stdout).toMatch(/^native +missing +its addon does not load.*doctor --build/m);
  expect(command.refusal("doctor --backend native")).toMatch("its addon does not load");
});

it("says why WebAssembly does not run", () => {
  command.write("preload.cjs", "delete globalThis.WebAssembly;");
  vi.stubEnv("ORTHOBLOCK_NATIVE", "off");
  vi.stubEnv("NODE_OPTIONS", `--require ${command.path("preload.cjs")}`);
  const { backend, backends } = command.json("doctor");
  expect(backend).toBe("js");
  expect(backends[1]).toEqual({ id: "wasm", works: false, detail: "WebAssembly is not defined" });
});

it("writes an addon over no other kind of file", () => {
  vi.stubEnv("ORTHOBLOCK_NATIVE", "notes.txt");
  expect(command.refusal("doctor --build")).toMatch("ends in .node, got notes.txt");
});
